import { CODE_MASK, COMMAND_LENGTHS, Command, VERTEX_WORDS } from "../../../../sdk/protocol/commands.ts";
import { COMMAND_WORDS, type SharedMemory } from "../../../../sdk/protocol/shared-memory.ts";
import { eulerCamera, flatCamera, IDENTITY } from "../../../graphics/matrix.ts";
import { MisuseError } from "../../calls.ts";
import { FatalError } from "../../fault.ts";
import { drawBar, drawRing, readIndicator } from "./indicators.ts";
import type { Painter } from "./painter.ts";
import { SpriteRuns } from "./sprite-runs.ts";
import { SpriteBuilder } from "./sprites.ts";
import type { Textures } from "./textures.ts";

const LENGTHS = Uint8Array.from({ length: CODE_MASK + 1 }, (_, code) => COMMAND_LENGTHS[code] ?? 0);

function corrupt(cause: string): FatalError {
  return new FatalError("error", `The cart's drawing commands are corrupt: ${cause}`);
}

/** Runs the command stream, which the cart may have forged. */
export class CommandReader {
  private readonly sprites: SpriteBuilder;
  private readonly runs: SpriteRuns;

  constructor(
    private readonly shared: SharedMemory,
    private readonly painter: Painter,
    private readonly textures: Textures,
  ) {
    this.sprites = new SpriteBuilder(shared, painter.batcher, textures);
    this.runs = new SpriteRuns(shared, painter, textures);
  }

  run(length: number): void {
    if (length === 0) return;
    if (length < 0 || length > COMMAND_WORDS) throw corrupt(`they claim a length of ${length}`);
    this.sprites.forgetStyle();
    try {
      this.runAll(length);
    } catch (error) {
      // The SDK checks each handle before it writes one.
      throw error instanceof MisuseError ? corrupt(error.message) : error;
    } finally {
      this.shared.commandInts.fill(0, 0, length);
    }
  }

  private runAll(length: number): void {
    const { sprites, runs } = this;
    const { commandInts: ints, commandFloats: floats } = this.shared;
    const inScene = this.painter.target !== undefined;
    runs.end = 0;
    for (let at = 0, lastSprite = 0; at < length; ) {
      const code = ints[at] & CODE_MASK;
      if (code === Command.sprite || code === Command.scaledSprite) lastSprite = ints[at];
      let end = at + LENGTHS[code];
      if (code === Command.primitives) end += (ints[at + 4] >>> 0) * VERTEX_WORDS;
      if (end === at) throw corrupt(`there is no command ${code}`);
      if (!(end <= length)) throw corrupt("the last one is cut short");
      const isSprite = inScene && code <= Command.scaledSprite;
      if (isSprite && at >= runs.end && runs.draw(at, length, lastSprite)) ({ end, lastSprite } = runs);
      else if (isSprite) {
        sprites.useStyle(lastSprite);
        if (code !== Command.scaledSprite) sprites.add2D(floats[at + 1], floats[at + 2], floats[at + 3], 1, 1);
        else sprites.add2D(floats[at + 1], floats[at + 2], floats[at + 3], floats[at + 4], floats[at + 5]);
      } else if (code === Command.textureOptions)
        this.painter.setTextureOptions(ints[at + 1] !== 0, ints[at + 2] !== 0);
      else if (this.painter.canDraw()) this.runOtherCommand(code, at + 1, end);
      at = end;
    }
  }

  private runOtherCommand(code: number, at: number, end: number): void {
    const { painter } = this;
    const { commandInts: ints, commandFloats: floats } = this.shared;
    switch (code) {
      case Command.primitives:
        this.addPrimitives(at, end);
        break;
      case Command.sprite3D:
        this.sprites.useStyle(ints[at - 1]);
        this.sprites.add3D(floats.subarray(at, end));
        break;
      case Command.ringIndicator:
      case Command.barIndicator: {
        const draw = code === Command.ringIndicator ? drawRing : drawBar;
        draw(
          painter.batcher,
          readIndicator(this.textures.optional(ints[at]), ints[at + 1], floats.subarray(at + 2, end)),
        );
        break;
      }
      case Command.clear:
        painter.clear(ints[at + 1] ? ints[at] >>> 0 : null, ints[at + 2] !== 0);
        break;
      case Command.resetCamera:
        painter.setView(IDENTITY);
        break;
      case Command.camera2D:
        painter.setView(flatCamera(floats.subarray(at, end)));
        break;
      case Command.camera3D:
        painter.setView(eulerCamera(floats.subarray(at, end)));
        break;
      case Command.multiplyView:
        painter.multiplyView(floats.subarray(at, end));
        break;
    }
  }

  private addPrimitives(at: number, end: number): void {
    const { commandInts: ints } = this.shared;
    const { batcher } = this.painter;
    const primitive = ints[at];
    const count = ints[at + 3];
    if ((primitive !== 2 && primitive !== 3 && primitive !== 4) || count % primitive !== 0) {
      throw corrupt(`${count} vertices make no whole number of primitives of ${primitive}`);
    }
    const source = this.textures.optional(ints[at + 1])?.source ?? null;
    let to = batcher.reserve(primitive, source, ints[at + 2], count, batcher.pieceArea);
    for (let from = at + 4; from < end; from++) batcher.ints[to++] = ints[from];
  }
}
