/** A file of wasm/, gzipped and in base64. The build writes these modules. */
declare module '#embedded/*' {
  const base64: string;
  export default base64;
}
