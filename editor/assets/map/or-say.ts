import { messageOf } from "../../../runner/base/errors.ts";
import { notify } from "../../ui/notices.ts";

/** Does what the user asked for, or tells them why not. Unlike `attempt`, it gives the result, and its notice fades. */
export function orSay<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    notify("info", `${messageOf(error)}.`);
    return undefined;
  }
}
