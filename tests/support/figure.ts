/** With PHYSIOLENS_FIGURES set, prints a measured figure that the docs quote. */
export function figure(label, value) {
  if (process.env.PHYSIOLENS_FIGURES) process.stdout.write(`figure: ${label}: ${JSON.stringify(value)}\n`);
}
