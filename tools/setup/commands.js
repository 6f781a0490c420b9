import { spawn } from "node:child_process";

/** Whether a command is there and ends well. What it prints goes to stderr, unless `options` say otherwise. */
export function succeeds(command, args, options = {}) {
  return new Promise((resolve) => {
    spawn(command, args, { stdio: ["ignore", 2, 2], ...options })
      .on("error", () => resolve(false))
      .on("exit", (status) => resolve(status === 0));
  });
}

export function answers(command, flag) {
  return succeeds(command, [flag], { stdio: "ignore" });
}
