import type { ApiEntry } from "./entries.ts";

const NOTICE = "<!-- Made by `npm run docs` from the TSDoc in sdk/. Edit that, not this. -->";
const INTRODUCTION = `The names on the Kit pages are exports of the module \`"smelt/kit"\`, which [has a guide](../kit.md). All others are
exports of \`"smelt"\`, except those under Globals. The functions of \`SMELT\` are
methods of the object that \`smGetInterface(SMELT_APILEVEL)\` returns. The editor shows the same text on hover.
Coming from C++, read [Porting](../porting.md) first.`;
/** The index lists a page's constants by prefix. */
const CONSTANT_NAME = /^([A-Z]+_)[A-Z0-9_]+$/;

function fileNameOf(topic: string): string {
  return `${topic.toLowerCase().replace(/\W+/g, "-")}.md`;
}

function isTableRow({ kind, name }: ApiEntry): boolean {
  return kind === "constant" && name === name.toUpperCase();
}

function tableCell(text: string): string {
  return text.replaceAll("|", "\\|").replace(/\s+/g, " ");
}

function constantTable(constants: readonly ApiEntry[]): string {
  const rows = constants.map(({ name, signature, doc }) => {
    const value = signature.slice(`const ${name}`.length).replace(/^\W*[=:] /, "");
    return `| \`${name}\` | \`${tableCell(value)}\` | ${tableCell(doc)} |`;
  });
  return ["## Constants", "", "| Name | Value | Meaning |", "|---|---|---|", ...rows].join("\n");
}

function section({ name, owner, kind, signature, doc }: ApiEntry): string {
  if (owner === null) return `## ${name}\n\n\`\`\`ts\n${signature}\n\`\`\`\n\n${doc}`;
  if (kind === "property") return `- \`${signature.replaceAll("\n", "`, `")}\`: ${doc.replace(/\s+/g, " ")}`;
  return `### ${kind === "constructor" ? `new ${owner}` : name}\n\n\`\`\`ts\n${signature}\n\`\`\`\n\n${doc}`;
}

/** Puts each owner's properties straight after it, so that they do not read as part of a method. */
function propertiesFirst(entries: readonly ApiEntry[]): ApiEntry[] {
  const ordered: ApiEntry[] = [];
  let nextProperty = 0;
  for (const entry of entries) {
    if (entry.kind === "property") ordered.splice(nextProperty++, 0, entry);
    else ordered.push(entry);
    if (entry.owner === null) nextProperty = ordered.length;
  }
  return ordered;
}

function topicPage(topic: string, entries: readonly ApiEntry[]): string {
  const constants = entries.filter(isTableRow);
  const sections = propertiesFirst(entries.filter((entry) => !isTableRow(entry))).map(section);
  if (constants.length > 0) sections.push(constantTable(constants));
  const { module } = entries[0];
  const where = `Part of the [API reference](README.md).${module === "smelt" ? "" : ` Import these from \`"${module}"\`.`}`;
  const page = [NOTICE, `# ${topic}`, where, ...sections].join("\n\n");
  return `${page.replace(/^(- .*)\n\n(?=- )/gm, "$1\n")}\n`;
}

function indexRow(topic: string, entries: readonly ApiEntry[]): string {
  const listed = entries.filter(({ owner, kind, deprecated }) =>
    owner === null ? kind !== "interface" && kind !== "type" : owner === "SMELT" && !deprecated,
  );
  const names = new Set(listed.map(({ name }) => `\`${name.replace(CONSTANT_NAME, "$1*")}\``));
  return `| [${topic}](${fileNameOf(topic)}) | ${[...names].join(", ")} |`;
}

/** The pages of docs/api, by file name. */
export function renderPages(entries: readonly ApiEntry[]): Map<string, string> {
  const topics = [...new Set(entries.map(({ topic }) => topic))];
  const within = (topic: string): ApiEntry[] => entries.filter((entry) => entry.topic === topic);
  const table = ["| Page | Covers |", "|---|---|", ...topics.map((topic) => indexRow(topic, within(topic)))];
  return new Map([
    ["README.md", `${[NOTICE, "# API reference", INTRODUCTION, table.join("\n")].join("\n\n")}\n`],
    ...topics.map((topic): [string, string] => [fileNameOf(topic), topicPage(topic, within(topic))]),
  ]);
}
