/** A binary file, gzipped and in base64, or the script of a worker. The build writes these modules. */
declare module '#embedded/*' {
  const content: string;
  export default content;
}
