import { basename, resolve } from "node:path";
import { InvalidArgumentError } from "commander";
import { RELAY_EXAMPLE, readRelayAddress } from "../../formats/cart/relay-address.ts";

/** A parser for an option that takes a whole number. */
export function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

/** A parser for an option that takes a relay's address. */
export function relayAddress(text: string): string {
  const address = readRelayAddress(text);
  if (address) return address;
  throw new InvalidArgumentError(`It must be an address such as ${RELAY_EXAMPLE}.`);
}

/** The name, without an extension, for a file made from a cart. */
export function outputStem(source: string): string {
  return basename(resolve(source)).replace(/\.(ts|js|zip|dtp)$/i, "");
}
