import { smMatrix } from "smelt";
import { inactiveColours, options } from "../options.ts";
import type { Playhead } from "../playhead.ts";
import type { BarLine } from "../song/timing.ts";
import { sm } from "../system.ts";
import { Backdrop } from "./backdrop.ts";
import { Blocks } from "./blocks.ts";
import type { Camera } from "./camera.ts";
import { Canvas } from "./canvas.ts";
import { figurePen } from "./fonts.ts";
import { type Caption, FAINT_COLOUR, Information, PADDING, type Room } from "./information.ts";
import { Keyboard } from "./keyboard.ts";
import { type KeyRange, keyRangeOf } from "./keys.ts";
import { drawLegend, drawPianoLabels } from "./labels.ts";
import { flatKeyboardSize, type Lane, type Layout, layOut } from "./layout.ts";
import { Lens } from "./lens.ts";
import { Notes } from "./notes.ts";
import { fill, shade } from "./paint.ts";
import { makeGlowTexture, Sparks } from "./sparks.ts";
import { Spectrum } from "./spectrum.ts";

/** At the usual stretch and view distance. */
const SECONDS_IN_VIEW = 4;
const LAYER = 0.03;
const SHARED_EDGE_COLOUR = 0xffff9442;
const IS_HIGHWAY = !options.flat && !options.horizontal;

/** A lane with what moves on it. */
interface Stand extends Lane {
  readonly sparks: Sparks;
  readonly spectrum: Spectrum;
  /** The road, with units as long as they are wide, so that sparks are round. */
  readonly air: smMatrix;
}

/** The lengths of a road's x and y axes: in the flat view, pixels to a unit. */
function scalesOf({ m }: smMatrix): [x: number, y: number] {
  return [Math.hypot(m[0], m[1], m[2]), Math.hypot(m[4], m[5], m[6])];
}

function roomOf({ width }: KeyRange): Room {
  const keyboard = options.flat ? flatKeyboardSize(width) : 0;
  const [left, bottom] = options.horizontal ? [keyboard, 0] : [0, keyboard];
  return {
    left: left + PADDING,
    top: PADDING,
    right: options.wwidth - PADDING,
    bottom: options.wheight - bottom - PADDING,
  };
}

/** Draws each frame. The four views differ only in their layout, and in what is on the road. */
export class Scene {
  private readonly canvas = new Canvas();
  private readonly keys: KeyRange;
  private readonly layout: Layout;
  private readonly stands: readonly Stand[];
  /** The length of road that is shown, and that passes in a second. */
  private readonly reach: number;
  private readonly speed: number;
  private readonly backdrop: Backdrop;
  private readonly keyboard: Keyboard;
  private readonly blocks: Blocks;
  private readonly notes: Notes;
  private readonly room: Room;
  private readonly information: Information;
  private lens: Lens;

  constructor(
    private readonly playhead: Playhead,
    private readonly camera: Camera,
  ) {
    const keys = keyRangeOf(playhead.song);
    const layout = layOut(playhead.cursors, keys.width);
    const [across, along] = scalesOf(layout.lanes[0].road);
    const keyPixels = options.flat ? across : (options.wheight * 0.8) / keys.width;
    const glow = makeGlowTexture();
    this.keys = keys;
    this.layout = layout;
    this.reach = (layout.reach * options.viewdist) / 100;
    this.speed = (layout.reach / SECONDS_IN_VIEW) * (options.notestretch / 100);
    this.stands = layout.lanes.map((lane) => ({
      ...lane,
      sparks: new Sparks(lane.cursors, keys, glow),
      spectrum: new Spectrum(lane.cursors, keys, this.reach * (options.flat ? 0.9 : IS_HIGHWAY ? 0.33 : 0.65)),
      air: new smMatrix(lane.road.m.map((cell, at) => (at >> 2 === 1 ? (cell * across) / along : cell))),
    }));
    this.backdrop = new Backdrop(this.canvas, layout, keys, this.reach);
    this.keyboard = new Keyboard(keys, keyPixels * this.canvas.scale);
    const rim = Math.max(Math.round(across / 14), 1);
    this.blocks = new Blocks([rim / across, rim / along]);
    this.notes = new Notes(playhead, keys, this.blocks, this.speed, this.reach);
    this.room = roomOf(keys);
    this.information = new Information(playhead, this.room);
    this.lens = new Lens(layout, { ...camera.pose }, this.canvas);
  }

  get caption(): Caption {
    return this.information.caption;
  }

  draw(seconds: number): void {
    const { pose } = this.camera;
    if (JSON.stringify(pose) !== JSON.stringify(this.lens.pose))
      this.lens = new Lens(this.layout, { ...pose }, this.canvas);
    const { lens, stands } = this;
    const { time, song } = this.playhead;
    const hasBars = options.showmeasure && !options.usespectrum;
    const bars = hasBars ? song.timing.barLines(time, time + this.reach / this.speed) : [];
    this.backdrop.draw(lens);

    lens.begin(true);
    if (options.flat) this.drawBarLines(bars);
    else sm.smClrscr(0, false, true);
    // From the back, for the sake of notes that are fading in.
    for (const stand of stands.toReversed()) this.drawStand(stand, seconds);
    if (!options.flat) this.drawBarLines(bars);
    sm.smRenderEnd();

    lens.begin(false);
    for (const { air, sparks } of stands) {
      lens.enter(air);
      sparks.draw(time, seconds);
    }
    sm.smRenderEnd();
    this.canvas.present();
    this.drawText(bars);
  }

  private drawStand({ road, keyboard, cursors, spectrum }: Stand, seconds: number): void {
    const { lens, blocks, notes } = this;
    lens.enter(road);
    blocks.eyeAcross = lens.eyeAcross(road);
    if (options.usespectrum) spectrum.draw(blocks, this.playhead.time, seconds);
    else {
      for (const [layer, cursor] of cursors.entries()) {
        blocks.base = layer * LAYER;
        notes.drawComing(cursor);
      }
      for (const [layer, cursor] of cursors.entries()) {
        blocks.base = (cursors.length + layer) * LAYER;
        notes.drawSounding(cursor);
      }
    }
    if (!options.showpiano) return;
    lens.enter(keyboard);
    this.keyboard.draw(
      cursors,
      IS_HIGHWAY && cursors[0] ? inactiveColours[cursors[0].part.channel] : SHARED_EDGE_COLOUR,
    );
  }

  private distanceOf({ time }: BarLine): number {
    return (time - this.playhead.time) * this.speed;
  }

  /** Across the nearest road. */
  private drawBarLines(bars: readonly BarLine[]): void {
    const { road } = this.stands[0];
    const thickness = options.flat ? Math.ceil(options.wheight / 800) / scalesOf(road)[1] : 0.16;
    this.lens.enter(road);
    for (const bar of bars) {
      const y = this.distanceOf(bar);
      const opacity = options.flat ? 0.3 : 0.55 * (1 - y / this.reach);
      fill(
        -this.keys.width / 2,
        y,
        this.keys.width,
        thickness * (options.flat ? 1 : 1 + y / 40),
        shade(FAINT_COLOUR, 1, opacity),
      );
    }
  }

  private drawText(bars: readonly BarLine[]): void {
    const { lens, playhead } = this;
    const { width } = this.keys;
    sm.smRenderBegin2D();
    for (const bar of bars) {
      const y = this.distanceOf(bar);
      const place = lens.project(this.stands[0].road, [-width / 2, y, 0]);
      const colour = shade(FAINT_COLOUR, 1, options.flat ? 0.8 : 1 - y / this.reach);
      if (place) figurePen.write(String(bar.number), place[0] + PADDING / 3, place[1] - figurePen.height, colour);
    }
    if (options.showlabel && IS_HIGHWAY) drawPianoLabels(this.stands, width, lens, playhead.time);
    else if (options.showlabel) drawLegend(playhead, this.room);
    if (options.osdpos !== "hidden") this.information.draw();
    sm.smRenderEnd();
  }
}
