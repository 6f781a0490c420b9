import { ConsoleError } from "../../../base/errors.ts";
import { NET } from "../../../net/protocol/limits.ts";
import { encodeSetup } from "../../../net/protocol/setup.ts";
import { RELAY_LIMITS } from "../../../net/relay/limits.ts";
import { type CartSource, type LoadOptions, prepareCart } from "../load-cart.ts";
import type { Untyped } from "../test-cart.ts";
import { SimulatedNetwork } from "./simulated-network.ts";
import { TestMatch } from "./test-match.ts";

/** The seed also decides the jitter. The saves and the options are the host's. */
export interface MatchOptions extends Omit<LoadOptions, "replay"> {
  /** How many are there from the start; 2 by default. Those after the fourth watch. */
  readonly peers?: number;
  /** Milliseconds that a message takes each way between a peer and the relay; 0 by default. */
  readonly delay?: number;
  /** Up to this many more for each message, at random. */
  readonly jitter?: number;
}

/** Starts an online match of a cart, with the real relay and protocol on a simulated network. */
export async function loadMatch<Exports = Untyped>(
  source: CartSource,
  options: MatchOptions = {},
): Promise<TestMatch<Exports>> {
  const { peers = 2, delay = 0, jitter = 0, timeLimits } = options;
  if (!Number.isInteger(peers) || peers < 1 || peers > RELAY_LIMITS.members)
    throw new ConsoleError(`loadMatch: peers must be a whole number from 1 to ${RELAY_LIMITS.members}`);
  const { cart, start, folder } = await prepareCart(source, options, loadMatch);
  const match = new TestMatch<Exports>({
    network: new SimulatedNetwork(start.seed, { cartBytes: NET.setupBytes }),
    latency: { delay, jitter },
    setup: encodeSetup({ cart, program: cart.program, start }),
    folder,
    timeLimits,
  });
  try {
    for (let peer = 0; peer < peers; peer++) await match.join();
  } catch (error) {
    match.dispose();
    throw error;
  }
  return match;
}
