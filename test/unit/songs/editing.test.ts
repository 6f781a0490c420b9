import { describe, expect, test } from "vitest";
import { OpenSong } from "../../../editor/assets/music/open-song.ts";
import { Drags } from "../../../editor/assets/music/roll/drags.ts";
import { RollKeyboard } from "../../../editor/assets/music/roll/keyboard.ts";
import { RollLayout } from "../../../editor/assets/music/roll/layout.ts";
import * as edits from "../../../editor/assets/music/song-edits.ts";
import { readSong } from "../../../runner/formats/song/read-song.ts";
import { songText } from "../../../runner/formats/song/write-song.ts";
import { songOf } from "../../support/songs.ts";

const linesOf = (song, pattern) => songText(song).match(pattern) ?? [];

/** The roll's pointer and keyboard, on a bar of a piano or a kit. Every save must read back as the same song. */
function rollWith(notes, instrument = "piano") {
  const saves = [];
  const open = new OpenSong((song) => {
    expect(readSong(edits.encodeSong(song), "a.song")).toEqual(song);
    return saves.push(song) > 0;
  });
  open.load(songOf("loop a", `channel c ${instrument}`, "pattern a bars=1", notes ? `c 1: ${notes}` : ""));
  const heard = [];
  const transport = { sound: (sounded) => heard.push(...sounded.map(({ key }) => key)), seek() {} };
  const [drags, keyboard] = [new Drags(open, transport), new RollKeyboard(open, transport)];
  const layout = new RollLayout(open, { width: 1002, height: 2000 }, { x: 0, y: 0 }, 1);
  return {
    ...{ heard, saves, transport },
    notes: () => linesOf(open.saved, /(?<=c 1: ).*/g).join(" & "),
    /** Through points of a sixteenth and a key, or a height in the lane of velocities. */
    drag(points, event = {}) {
      const [first, ...rest] = points.map(([step, key]) => {
        const y = key <= 1 ? 1998 - 23 * key : layout.yOf(key) + 5;
        return { x: layout.xOf(step * 12) + 2, y, layout, event: { button: 0, ...event } };
      });
      const drag = drags.begin(first);
      for (const pointer of rest) drag(pointer);
      open.commit();
    },
    /** Keys joined by & are held together. */
    type(keys) {
      for (const chord of keys.split(" ")) {
        for (const name of chord.split("&")) {
          const key = name.replace(/.*\+/, "");
          const [ctrlKey, shiftKey] = [name.includes("Ctrl+"), name.includes("Shift+")];
          keyboard.press({ key, code: `Key${key.toUpperCase()}`, ctrlKey, shiftKey });
        }
        keyboard.release();
      }
    },
  };
}

describe("the pointer", () => {
  // biome-ignore format: a table
  test.each([
    ["places a note", "", [[4.7, 64]], {}, ". . E4 . . . . ."],
    ["draws a long one", "", [[4, 64], [11.2, 66]], {}, ". E4 - ."],
    ["moves one", "C4 . . .", [[1, 60], [9, 62]], {}, ". . D4 ."],
    ["stops at the edge", ". C4 . .", [[5, 60], [-9, 60]], {}, "C4 . . ."],
    ["copies one with Ctrl", "C4 . . .", [[1, 60], [9, 62]], { ctrlKey: true }, "C4 . D4 ."],
    ["lengthens one by its end", "C4 . . .", [[3.9, 60], [11.9, 60]], {}, "C4 - - ."],
    ["erases with the right button", "C4 D4 E4 .", [[1, 60], [5, 62]], { button: 2 }, ". . E4 ."],
    ["sets velocities", "C4 D4 E4 .", [[4, 0.5], [8, 0.2]], {}, "C4 D4@20 E4@20 ."],
  ])("%s", (_, before, points, event, after) => {
    const roll = rollWith(before);
    roll.drag(points, event);
    expect([roll.notes(), roll.saves.length]).toEqual([after, 1]);
  });

  // biome-ignore format: short lists
  test("sounds what it places and moves, selects with Shift, and paints a row of drums", () => {
    const roll = rollWith("C4 D4 . .");
    roll.drag([[12, 67]]);
    roll.drag([[0, 64], [6, 58]], { shiftKey: true });
    roll.drag([[1, 60], [5, 62]]);
    expect([roll.notes(), roll.heard]).toEqual([". . D4 - E4 - G4 .", [67, 60, 62]]);
    const kit = rollWith("", "drums");
    kit.drag([[12, 66], [15, 60]]);
    expect(kit.notes()).toBe(".*12 hat hat hat hat");
  });
});

describe("the keyboard", () => {
  test.each([
    ["types notes, chords and rests", "", "z s . z&c&b q", "C4 C#4 . C4+E4+G4 C5 . . ."],
    ["takes a note back, and goes an octave down", "", "z x Backspace PageDown m Shift+z", "C4 B3 . . . . . ."],
    ["places at the cursor", "", "ArrowRight ArrowRight Shift+ArrowUp Enter", ". C5 . . . . . ."],
    ["moves a note past another", "C4+D4 . . .", "Enter ArrowUp ArrowUp ArrowUp Shift+ArrowUp", "D4+D#5 . . ."],
    ["shortens and softens", "C4 - . .", `Ctrl+a ${"Shift+ArrowLeft ".repeat(4)}Ctrl+ArrowDown`, "C4@90 . . ."],
    ["duplicates, and pastes after what it copied", "C4 . . .", "Ctrl+a Ctrl+d Ctrl+c Ctrl+v", "C4 C4 C4 ."],
    ["cuts and pastes", ". C4 D4 .", "Ctrl+a Ctrl+x Home Ctrl+v", "C4 D4 . ."],
  ])("%s", (_, before, keys, after) => {
    const roll = rollWith(before);
    roll.type(keys);
    expect(roll.notes()).toBe(after);
  });

  test("records on the nearest step while the song plays", () => {
    const roll = rollWith("", "drums");
    roll.transport.place = { entry: 0, tick: 44 };
    roll.type("s");
    expect([roll.notes(), roll.heard]).toEqual([". snare . .", [61]]);
  });
});

describe("a song's parts", () => {
  const song = songOf(
    ...["play a", "loop b c b", "channel bass bass pan=10 attack=50", "channel tune flute"],
    ...["pattern a bars=1", "bass 1: C2 . C#2 .", "tune 1: C5 . . .", "pattern b tempo=60", "pattern c"],
  );
  const orderOf = (edited) => linesOf(edited, /^(play|loop) .*/gm).join(", ");

  test("the loop keeps its start as the order changes", () => {
    expect(orderOf(edits.withEntry(song, 0, 2))).toBe("play a c, loop b c b");
    expect(orderOf(edits.withEntry(song, 1, 0))).toBe("play a, loop b a c b");
    expect(orderOf(edits.withoutEntry(song, 0))).toBe("loop b c b");
    expect(orderOf(edits.withoutPattern(song, 1))).toBe("play a, loop c");
    expect(orderOf(edits.withoutEntry(edits.withoutPattern(song, 1), 1))).toBe("play a");
    expect(orderOf(edits.withMovedEntry(song, 2, 0))).toBe("play c, loop a b b");
  });

  test("channels take their notes along", () => {
    expect(linesOf(edits.withoutChannel(song, 0), /^ .*/gm)).toEqual(["  tune 1: C5 . . ."]);
    expect(linesOf(edits.withInstrument(song, 0, "drums"), /.*drums.*/g)).toEqual([
      "channel drums drums pan=10",
      "  drums 1: kick . . .",
      "  drums 1: . . snare .",
    ]);
  });

  test("a new tempo scales the patterns' own, and one that makes the song too long is refused", () => {
    expect(edits.withTempo(song, 180).patterns[1].tempo).toBe(90);
    expect(() => edits.encodeSong(edits.withTempo(edits.withPattern(song, 2, { bars: 64 }), 20))).toThrow("10 minutes");
  });
});
