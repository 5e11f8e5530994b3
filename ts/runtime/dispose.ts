/// <reference lib="esnext.disposable" preserve="true" />

/** `Symbol.asyncDispose`, or the symbol that compilers use in its place where a browser lacks it. */
export const asyncDispose: typeof Symbol.asyncDispose = ((Symbol as Partial<SymbolConstructor>).asyncDispose ??
  Symbol.for('Symbol.asyncDispose')) as typeof Symbol.asyncDispose;
