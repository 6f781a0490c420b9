// Preloaded into a command, to give it a Windows disk: NTFS's file ids, and a virus scanner.
const fs = require("node:fs");

// Ids have 64 bits, so neighbours are the same as doubles.
for (const name of ["statSync", "lstatSync"]) {
  const stat = fs[name];
  fs[name] = (...args) => {
    const stats = stat(...args);
    if (typeof stats?.ino === "number") stats.ino = 2 ** 60;
    return stats;
  };
}

let locks = Number(process.env.LOCKED_RENAMES ?? 0);
const { rename } = fs.promises;
fs.promises.rename = (from, to) =>
  locks-- > 0
    ? Promise.reject(Object.assign(new Error("operation not permitted"), { code: "EPERM" }))
    : rename(from, to);
require("node:module").syncBuiltinESMExports();
