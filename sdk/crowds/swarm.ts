import { connect } from "../bridge/host.ts";
import { shared } from "../bridge/link.ts";
import { wrongArgument } from "../bridge/misuse.ts";
import { Numbers } from "../protocol/shared-memory.ts";
import { isColourField, SWARM_CALLS } from "../protocol/tables/swarm-calls.ts";
import { packFilter, packValues, unpackHits, unpackPairs } from "./swarm-packing.ts";
import type {
  smBulletField,
  smBulletValues,
  smFanOptions,
  smSpawnOptions,
  smSwarmCircleQuery,
  smSwarmFilter,
  smSwarmHits,
  smSwarmOptions,
  smSwarmPairQuery,
  smSwarmPairs,
} from "./swarm-types.ts";

const host = connect(SWARM_CALLS);

/** The host would get an infinite radius as NaN, which touches nothing. */
function finite(radius: number): number {
  return radius === Infinity ? Number.MAX_VALUE : radius;
}

/**
 * A crowd of bullets or particles that the console moves, tests and draws for you, so that the cart runs no loop over
 * them. Bullets stay in the order in which they were spawned, and later ones are drawn on top.
 */
export class smSwarm {
  readonly #swarm: number;

  /** An empty swarm. Its random ranges follow a seed that it takes from `Math.random`. */
  constructor(options: smSwarmOptions = {}) {
    this.#swarm = host.smSwarm({ options, seed: Math.floor(Math.random() * 2 ** 32) });
  }

  /** Changes the options that are given, and keeps the others and the bullets. */
  configure(options: smSwarmOptions): void {
    host["smSwarm.configure"]({ swarm: this.#swarm, options });
  }

  /** How many bullets there are, or how many of them the filter picks. */
  count(filter?: smSwarmFilter): number {
    return host["smSwarm.count"]({ swarm: this.#swarm, filter: packFilter(filter) });
  }

  /** Adds one bullet, `count` of them, or one for each entry of the arrays given. Returns how many there was room for. */
  spawn(options: smSpawnOptions): number {
    return host["smSwarm.spawn"]({ swarm: this.#swarm, ...packValues("smSwarm.spawn", options) });
  }

  /** As `spawn`, with the headings spread evenly round a circle, the first at `angle`. */
  ring(options: smSpawnOptions): number {
    return host["smSwarm.ring"]({ swarm: this.#swarm, ...packValues("smSwarm.ring", options) });
  }

  /** As `spawn`, with the headings spread evenly over `spread`, the middle at `angle`. */
  fan(options: smFanOptions): number {
    return host["smSwarm.fan"]({ swarm: this.#swarm, ...packValues("smSwarm.fan", options) });
  }

  /** Gives new values to all bullets, or to those that the filter picks. Returns how many. */
  steer(values: smBulletValues, filter?: smSwarmFilter): number {
    return host["smSwarm.steer"]({
      swarm: this.#swarm,
      filter: packFilter(filter),
      ...packValues("smSwarm.steer", values),
    });
  }

  /** A copy of the colours of all bullets, or of those that the filter picks, oldest first. */
  read(field: "color" | "endColor", filter?: smSwarmFilter): Uint32Array;
  /** A copy of one field of all bullets, or of those that the filter picks, oldest first. Angles are within ±pi. */
  read(field: Exclude<smBulletField, "color" | "endColor">, filter?: smSwarmFilter): Float32Array;
  read(field: smBulletField, filter?: smSwarmFilter): Float32Array | Uint32Array {
    const { buffer } = host["smSwarm.read"]({ swarm: this.#swarm, field, filter: packFilter(filter) });
    return isColourField(field) ? new Uint32Array(buffer) : new Float32Array(buffer);
  }

  /** Puts back an array that `read` gave: `steer` for one field. */
  write(field: smBulletField, values: ArrayLike<number>, filter?: smSwarmFilter): void {
    this.steer({ [field]: values }, filter);
  }

  /** Sets the point that bullets with `homing` turn towards. Until there is one, they fly on. */
  setTarget(x: number, y: number): void {
    host["smSwarm.setTarget"]({ swarm: this.#swarm, x, y });
  }

  /** Moves all bullets on by `seconds`, which is `smGetDelta()` by default, and removes those that are spent. */
  update(seconds: number = shared.numbers[Numbers.delta]): void {
    host["smSwarm.update"]({ swarm: this.#swarm, seconds });
  }

  /** Draws all bullets, shifted by `x`, `y`. The camera applies, as it does to entities. */
  render(x = 0, y = 0): void {
    host["smSwarm.render"]({ swarm: this.#swarm, x, y });
  }

  /** The bullets whose hit circles touch this circle. For fast bullets, pass `{ sweep: true }`. */
  hit(x: number, y: number, radius: number, query?: smSwarmCircleQuery): smSwarmHits {
    return unpackHits(
      host["smSwarm.hit"]({ swarm: this.#swarm, x, y, radius: finite(radius), query: packFilter(query) }),
    );
  }

  /** As `hit`, but finds each bullet only once in its life. */
  graze(x: number, y: number, radius: number, query?: smSwarmCircleQuery): smSwarmHits {
    return unpackHits(
      host["smSwarm.graze"]({ swarm: this.#swarm, x, y, radius: finite(radius), query: packFilter(query) }),
    );
  }

  /** The bullets that touch a bullet of another swarm, each with the one it touches. */
  hitSwarm(other: smSwarm, query?: smSwarmPairQuery): smSwarmPairs {
    const handle = smSwarm.#handleOf("smSwarm.hitSwarm", other);
    return unpackPairs(host["smSwarm.hitSwarm"]({ swarm: this.#swarm, other: handle, query: packFilter(query) }));
  }

  /** As `hitSwarm`, but finds each of this swarm's bullets only once in its life, counting `graze` too. */
  grazeSwarm(other: smSwarm, query?: smSwarmPairQuery): smSwarmPairs {
    const handle = smSwarm.#handleOf("smSwarm.grazeSwarm", other);
    return unpackPairs(host["smSwarm.grazeSwarm"]({ swarm: this.#swarm, other: handle, query: packFilter(query) }));
  }

  /** Removes the bullets that touch this circle, as a bomb does, and tells where they were. */
  clearCircle(x: number, y: number, radius: number, filter?: Omit<smSwarmCircleQuery, "remove">): smSwarmHits {
    return this.hit(x, y, radius, { ...filter, remove: true });
  }

  /** Removes all bullets, or those that the filter picks. Returns how many. */
  clear(filter?: smSwarmFilter): number {
    return host["smSwarm.clear"]({ swarm: this.#swarm, filter: packFilter(filter) });
  }

  /** Gives the swarm's memory back, as `smFinale` also does. It cannot be used afterwards. */
  free(): void {
    host["smSwarm.free"]({ swarm: this.#swarm });
  }

  static #handleOf(caller: string, other: smSwarm): number {
    if (other instanceof smSwarm) return other.#swarm;
    throw wrongArgument(caller, "other", "an smSwarm", other);
  }
}
