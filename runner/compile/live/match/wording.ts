import { inOrder, type Span, within } from "../../syntax/span.ts";
import { type Key, type Mention, type Outline, TOP_LEVEL } from "../outline/types.ts";

export interface Hole extends Span {
  readonly text: string;
}

function tidy(code: string): string {
  return code.replace(/\s+/g, " ").replace(/ ?([{}[\](),;]) ?/g, "$1");
}

/**
 * A version's code in a form that can be compared with another's: without comments and layout, with local variables
 * as they are written, and with top-level ones by `nameOf`.
 */
export class Wording {
  private readonly marks: readonly Hole[];
  /** Of `{ x }`, by offset. */
  private readonly keys: ReadonlyMap<number, string>;
  /** Of spans without holes. Most are asked for several times, and again when the next version comes. */
  private readonly texts = new Map<string, string>();

  constructor(
    readonly outline: Outline,
    nameOf: (name: string) => string,
  ) {
    const { mentions, comments, texts, shorthands, program } = outline;
    this.keys = new Map(shorthands.map(({ start, key }) => [start, key]));
    const textOf = (mention: Mention): string => {
      const name = mention.scopeStart === TOP_LEVEL ? nameOf(mention.name) : `\u00b7${mention.sourceName}`;
      return mention.form === "privateKey" ? `[${name}]` : name;
    };
    this.marks = [
      ...mentions.map((each) => ({ start: each.start, end: each.end, text: textOf(each) })),
      ...comments.map(({ start, end }) => ({ start, end, text: "" })),
      ...texts.map(({ start, end }) => ({ start, end, text: program.code.slice(start, end) })),
    ].sort(inOrder);
  }

  /** Holes must be in order. One inside another is passed over. */
  text(span: Span, holes: readonly Hole[] = []): string {
    if (holes.length > 0) return this.write(span, holes);
    const key = `${span.start} ${span.end}`;
    const text = this.texts.get(key) ?? this.write(span, holes);
    this.texts.set(key, text);
    return text;
  }

  private write(span: Span, holes: readonly Hole[]): string {
    const { code } = this.outline.program;
    const marks = holes.length > 0 ? [...holes, ...within(this.marks, span)].sort(inOrder) : within(this.marks, span);
    let [text, plain, at] = ["", "", span.start];
    for (const mark of marks) {
      if (mark.start < at) continue;
      const key = mark.start > span.start && !holes.includes(mark) ? this.keys.get(mark.start) : undefined;
      plain += code.slice(at, mark.start) + (key ? `${key}: ` : "");
      at = mark.end;
      if (mark.text === "") continue;
      text += tidy(plain) + mark.text;
      plain = "";
    }
    return (text + tidy(plain + code.slice(at, span.end))).trim();
  }

  /** Code that follows an object to reach the property: `["x"]`. */
  key(key: Key): string {
    const { code } = this.outline.program;
    if (key.form === "name") return `["${code.slice(key.start, key.end)}"]`;
    return key.form === "private" ? this.text(key) : `[${this.text(key)}]`;
  }
}
