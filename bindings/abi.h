#pragma once

// PL_EXPORT marks a function that JavaScript calls, and PL_IMPORT one that it supplies. Only numbers and pointers
// cross; arrays are copied in and out by ts/runtime/wasm/heap.ts.
#ifdef __wasm__
#define PL_EXPORT(name) __attribute__((export_name(#name))) name
#define PL_IMPORT(name) __attribute__((import_module("env"), import_name(#name))) name
#else
#define PL_EXPORT(name) name
#define PL_IMPORT(name) name
#endif
