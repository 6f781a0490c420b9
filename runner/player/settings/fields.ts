import { LIMITS, MIB } from "../../base/limits.ts";
import {
  type DeclaredOption,
  describeOptionValues,
  formatOptionValue,
  parseOptionValue,
} from "../../formats/storage/option-values.ts";
import { el, type Properties } from "../../web/dom.ts";

/** An option's value as the user would type it. For a file, that is its name. */
export interface Setting {
  readonly text: string;
  readonly data?: Uint8Array;
}

/** What edits one option. An input that holds a value the option cannot have stops its form. */
export interface Field {
  readonly input: HTMLInputElement | HTMLSelectElement;
  /** Shown before the input. */
  readonly extras?: readonly HTMLElement[];
  show(setting: Setting): void;
  read(): Promise<Setting>;
}

function typedField(option: DeclaredOption, properties: Properties<HTMLInputElement>): Field {
  const input = el("input", { spellcheck: false, title: describeOptionValues(option), ...properties });
  const check = (): void => {
    const isValid = parseOptionValue(option, input.value) !== undefined;
    input.setCustomValidity(isValid ? "" : `This must be ${describeOptionValues(option)}.`);
  };
  input.addEventListener("input", check);
  return {
    input,
    show({ text }): void {
      input.value = text;
      check();
    },
    read: async () => ({ text: input.value }),
  };
}

function numberField(option: DeclaredOption): Field {
  const { type, min = "", max = "" } = option;
  return typedField(option, { type: "number", min: `${min}`, max: `${max}`, step: type === "integer" ? "1" : "any" });
}

function booleanField(): Field {
  const input = el("input", { type: "checkbox" });
  return {
    input,
    show({ text }): void {
      input.checked = text === "true";
    },
    read: async () => ({ text: String(input.checked) }),
  };
}

function choiceField({ choices }: DeclaredOption): Field {
  const input = el("select", {}, ...choices.map((choice) => el("option", { value: choice }, choice)));
  return {
    input,
    show({ text }): void {
      input.value = text;
    },
    read: async () => ({ text: input.value }),
  };
}

/** The browser's picker has no alpha, so the text beside it is what counts. */
function colourField(option: DeclaredOption): Field {
  const typed = typedField(option, { type: "text", className: "code" });
  const picker = el("input", { type: "color", ariaLabel: `Pick ${option.label}` });
  const digits = (): string => formatOptionValue(option, parseOptionValue(option, typed.input.value) ?? option.default);
  const updatePicker = (): void => {
    picker.value = `#${digits().slice(-6)}`;
  };
  typed.input.addEventListener("input", updatePicker);
  picker.addEventListener("input", () =>
    typed.show({ text: digits().slice(0, -6) + picker.value.slice(1).toUpperCase() }),
  );
  return {
    ...typed,
    extras: [picker],
    show(setting): void {
      typed.show(setting);
      updatePicker();
    },
  };
}

function fileField({ extensions, label }: DeclaredOption): Field {
  const input = el("input", { type: "file", accept: extensions.join(","), className: "unseen" });
  const choose = el("button", { type: "button", className: "file", tabIndex: -1, ariaHidden: "true" });
  const remove = el("button", { type: "button", ariaLabel: `Remove ${label}`, title: "Remove" }, "✕");
  choose.onclick = () => input.click();
  remove.onclick = () => show({ text: "" });
  let shown: Setting = { text: "" };
  function showName(name: string, size: number): void {
    choose.textContent = name || "Choose…";
    remove.hidden = name === "";
    input.setCustomValidity(size > LIMITS.packBytes ? `This file is larger than ${LIMITS.packBytes / MIB} MiB.` : "");
  }
  function show(setting: Setting): void {
    shown = setting;
    input.value = "";
    showName(setting.text, 0);
  }
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    showName(file?.name ?? shown.text, file?.size ?? 0);
  });
  return {
    input,
    extras: [remove, choose],
    show,
    async read(): Promise<Setting> {
      const file = input.files?.[0];
      return file ? { text: file.name, data: new Uint8Array(await file.arrayBuffer()) } : shown;
    },
  };
}

export const FIELDS: Readonly<Record<DeclaredOption["type"], (option: DeclaredOption) => Field>> = {
  integer: numberField,
  number: numberField,
  boolean: booleanField,
  color: colourField,
  choice: choiceField,
  text: (option) => typedField(option, { type: "text" }),
  file: fileField,
};
