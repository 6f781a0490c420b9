import { SWARM_CALLS, SWARM_RANGE } from "../../../../sdk/protocol/tables/swarm-calls.ts";
import { combineMementos, type Memento } from "../../../base/memento.ts";
import { MisuseError, type Service, serve } from "../../calls.ts";
import { CartOptions, numberWithin } from "../../cart-options.ts";
import { HandleTable, type Resource, type ResourceBudget, tryLoad } from "../../resources.ts";
import { type DrawingParts, drawCrowd } from "../crowds/crowd.ts";
import type { Device } from "../device.ts";
import type { Log } from "../system/log.ts";
import type { CartWindow } from "../system/window.ts";
import { BULLET_BYTES } from "./bullets.ts";
import { readChanges, readField, steer, VALUE_NAMES } from "./fields.ts";
import { move } from "./motion.ts";
import { queryCircle } from "./queries/circle.ts";
import { queryPairs } from "./queries/pairs.ts";
import { select } from "./queries/query.ts";
import { fieldOf, readSettings } from "./settings.ts";
import { type Pattern, readSpawnRequest, spawn } from "./spawning.ts";
import { Swarm } from "./swarm.ts";
import { SwarmCrowd } from "./swarm-crowd.ts";

interface Parts extends DrawingParts {
  readonly budget: ResourceBudget;
  readonly log: Log;
  readonly window: CartWindow;
}

interface Entry extends Resource {
  readonly swarm: Swarm;
}

interface SpawnCall {
  readonly swarm: number;
  readonly values: unknown;
  readonly arrays: Uint8Array;
}

const FIRST_ROOM = 256;
/** With as many kinds as it may have. */
const EMPTY_SWARM_BYTES = 65_536;
const MAX_STEP_SECONDS = 3600;

/** A cart's swarms. */
export class Swarms implements Device {
  private readonly entries: HandleTable<Entry>;

  readonly services: readonly Service[] = [
    serve(SWARM_CALLS, {
      smSwarm: ({ options, seed }) => {
        const swarm = new Swarm(readSettings(options, this.parts.textures), seed | 0);
        this.parts.budget.requireRoom(EMPTY_SWARM_BYTES, "a new swarm");
        return this.entries.add({ swarm, byteLength: EMPTY_SWARM_BYTES });
      },
      "smSwarm.configure": ({ swarm, options }) => this.configure(this.get(swarm), options),
      "smSwarm.free": ({ swarm }) => this.entries.remove(swarm).swarm.release(),
      "smSwarm.count": ({ swarm, filter }) => {
        const { bullets } = this.get(swarm);
        return filter ? select(bullets, filter).length : bullets.count;
      },
      "smSwarm.spawn": (call) => this.spawn("spawn", call),
      "smSwarm.ring": (call) => this.spawn("ring", call),
      "smSwarm.fan": (call) => this.spawn("fan", call),
      "smSwarm.steer": ({ swarm: handle, values, arrays, filter }) => {
        const swarm = this.get(handle);
        const changes = readChanges(new CartOptions<string>("the values", values, VALUE_NAMES), arrays, swarm);
        const picked = select(swarm.bullets, filter);
        steer(swarm, picked, changes);
        return picked.length;
      },
      "smSwarm.read": ({ swarm, field, filter }) => {
        const { bullets } = this.get(swarm);
        return new Uint8Array(readField(bullets, field, select(bullets, filter)).buffer);
      },
      "smSwarm.setTarget": ({ swarm: handle, x, y }) => {
        const swarm = this.get(handle);
        numberWithin("x", x, -SWARM_RANGE, SWARM_RANGE);
        numberWithin("y", y, -SWARM_RANGE, SWARM_RANGE);
        swarm.state = { ...swarm.state, target: { x, y } };
      },
      "smSwarm.update": ({ swarm, seconds }) =>
        this.update(this.get(swarm), numberWithin("seconds", seconds, 0, MAX_STEP_SECONDS)),
      "smSwarm.render": ({ swarm: handle, ...shift }) => {
        const swarm = this.get(handle);
        drawCrowd(this.parts, swarm.state.settings, shift, new SwarmCrowd(swarm));
      },
      "smSwarm.hit": ({ swarm, query, ...circle }) => queryCircle(this.get(swarm), circle, query, false),
      "smSwarm.graze": ({ swarm, query, ...circle }) => queryCircle(this.get(swarm), circle, query, true),
      "smSwarm.hitSwarm": ({ swarm, other, query }) => queryPairs(this.get(swarm), this.get(other), query, false),
      "smSwarm.grazeSwarm": ({ swarm, other, query }) => queryPairs(this.get(swarm), this.get(other), query, true),
      "smSwarm.clear": ({ swarm, filter }) => {
        const { bullets, spent } = this.get(swarm);
        const picked = select(bullets, filter);
        spent.remove(select(spent, filter));
        bullets.remove(picked);
        return picked.length;
      },
    }),
  ];

  constructor(private readonly parts: Parts) {
    this.entries = new HandleTable("swarm", parts.budget);
  }

  finale(): void {
    for (const swarm of this.all()) swarm.release();
    this.entries.clear();
  }

  capture(): Memento {
    // The table's entries stand for the room that swarms have, and only what is in use gets copied.
    const table = { ...this.entries.capture(), holds: [] };
    const saved = combineMementos([table, ...this.all().map((swarm) => swarm.capture())]);
    return {
      holds: saved.holds,
      restore: (): void => {
        for (const swarm of this.all()) swarm.release();
        saved.restore();
      },
    };
  }

  private all(): Swarm[] {
    return this.entries.list().map(([, { swarm }]) => swarm);
  }

  private get(handle: number): Swarm {
    return this.entries.get(handle).swarm;
  }

  private configure(swarm: Swarm, options: unknown): void {
    const settings = readSettings(options, this.parts.textures, swarm.state.settings);
    const { bullets } = swarm;
    const kinds = settings.kinds.length;
    if (kinds < swarm.state.settings.kinds.length) {
      const lostKind = bullets.numbers("kind").find((kind, index) => index < bullets.count && kind >= kinds);
      if (lostKind !== undefined) throw new MisuseError(`there are bullets of kind ${lostKind}. Clear them first`);
      swarm.spent.release();
    }
    swarm.state = { ...swarm.state, settings };
  }

  private spawn(pattern: Pattern, { swarm: handle, values, arrays }: SpawnCall): number {
    const swarm = this.get(handle);
    const { bullets } = swarm;
    const request = readSpawnRequest(pattern, values, arrays, swarm);
    const wanted = Math.min(bullets.count + request.count, swarm.state.settings.capacity);
    if (wanted > bullets.room)
      tryLoad({ warn: (text) => this.parts.log.warnOnce(text) }, null, () => this.grow(handle, wanted));
    const count = Math.max(0, Math.min(wanted, bullets.room) - bullets.count);
    spawn(bullets, request, count);
    return count;
  }

  private grow(handle: number, wanted: number): void {
    const { swarm, byteLength: before } = this.entries.get(handle);
    const room = Math.min(Math.max(wanted, 2 * swarm.bullets.room, FIRST_ROOM), swarm.state.settings.capacity);
    const byteLength = EMPTY_SWARM_BYTES + room * BULLET_BYTES;
    this.parts.budget.requireRoom(byteLength - before, "More bullets in a swarm");
    this.entries.replace(handle, { swarm, byteLength });
    swarm.bullets.grow(room);
  }

  private update(swarm: Swarm, seconds: number): void {
    const { settings } = swarm.state;
    if (swarm.bullets.count + swarm.spent.count === 0) return;
    move(swarm, { seconds, edge: settings.edge, field: fieldOf(settings, this.parts.window.state.screen) });
  }
}
