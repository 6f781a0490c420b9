import { messageOf } from "../../runner/base/errors.ts";
import { el, fill } from "../../runner/web/dom.ts";
import { fetchJson } from "../site.ts";
import type { Panel } from "../ui/panel-group.ts";
import { type ApiEntry, searchApi } from "./search.ts";

const MAX_RESULTS = 60;

/** Shows the Markdown that the reference uses: paragraphs, fenced code and inline code. */
function renderDoc(doc: string): HTMLElement[] {
  return doc.split(/```\w*\n?/).flatMap((part, index): HTMLElement[] => {
    if (index % 2 === 1) return [el("pre", {}, part.trimEnd())];
    const paragraphs = part.split(/\n\s*\n|\n(?=- )/).filter((text) => text.trim());
    return paragraphs.map((text) =>
      el("p", {}, ...text.split("`").map((piece, at) => (at % 2 === 1 ? el("code", {}, piece) : piece))),
    );
  });
}

function entryView({ name, owner, kind, signature, doc, module, deprecated }: ApiEntry, open: boolean): HTMLElement {
  const title = el("code", {}, owner !== null && el("span", {}, `${owner}.`), name);
  const summary = el("summary", {}, title, el("small", {}, deprecated ? `deprecated ${kind}` : kind));
  const from = owner === null && module !== "smelt" ? `import { ${name} } from "${module}";\n\n` : "";
  return el("details", { open }, summary, el("pre", {}, from + signature), ...renderDoc(doc));
}

function topicView(topic: string, entries: readonly ApiEntry[]): HTMLElement {
  const summary = el("summary", {}, topic, el("small", {}, `${entries.length}`));
  const details = el("details", { className: "topic" }, summary);
  const showEntries = (): void => details.append(...entries.map((entry) => entryView(entry, false)));
  details.addEventListener("toggle", showEntries, { once: true });
  return details;
}

/** The API reference, by topic or by search. */
export class HelpPanel implements Panel {
  readonly title = "API help";
  readonly height = 300;
  private readonly input = el("input", {
    type: "search",
    placeholder: "Search the API: texture, key, sound…",
    ariaLabel: "Search the API",
    spellcheck: false,
    oninput: () => this.shown(),
  });
  private readonly results = el("div", { className: "help-results" });
  readonly element = el("div", { className: "panel help" }, this.input, this.results);
  private entries: readonly ApiEntry[] | undefined;

  search(text: string | undefined): void {
    if (text) this.input.value = text;
    this.input.select();
    this.input.focus();
    this.shown();
  }

  shown(): void {
    this.render().catch((error: unknown) => fill(this.results, el("p", { className: "empty" }, messageOf(error))));
  }

  private async render(): Promise<void> {
    this.entries ??= await fetchJson<ApiEntry[]>("api.json");
    const { entries } = this;
    const query = this.input.value.trim();
    if (query) {
      const found = searchApi(entries, query).slice(0, MAX_RESULTS);
      const nothing = found.length === 0 && el("p", { className: "empty" }, "Nothing in the API matches.");
      fill(this.results, ...found.map((entry, index) => entryView(entry, index === 0)), nothing);
    } else {
      const topics = [...new Set(entries.map(({ topic }) => topic))];
      const entriesOf = (topic: string): ApiEntry[] => entries.filter((entry) => entry.topic === topic);
      fill(this.results, ...topics.map((topic) => topicView(topic, entriesOf(topic))));
    }
    this.results.scrollTop = 0;
  }
}
