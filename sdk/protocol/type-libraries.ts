const PARTS = {
  es2017: "arraybuffer date object string typedarrays",
  es2018: "asyncgenerator asynciterable promise regexp",
  es2019: "array object string symbol",
  es2020: "bigint date number promise string symbol.wellknown",
  es2021: "promise string",
  es2022: "array error object regexp string",
  es2023: "array collection",
};

/** TypeScript's `lib` for a cart: ES2023 without the parts for Atomics, WeakRef and FinalizationRegistry. */
export const CART_TYPE_LIBRARIES: readonly string[] = [
  "es2016",
  ...Object.entries(PARTS).flatMap(([year, parts]) => parts.split(" ").map((part) => `${year}.${part}`)),
];
