// Kept as text, so that any bundler can take the player and a shadow root can scope it.

const FRAME = `
:host { display: block; width: 100%; height: 100%; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
.player {
  --background: var(--smelt-background, #0b0c10);
  --surface: var(--smelt-surface, #171920);
  --text: var(--smelt-text, #eceef3);
  --muted: var(--smelt-muted, #9aa1b2);
  --accent: var(--smelt-accent, #ff9442);
  --danger: var(--smelt-danger, #ff7470);
  --line: color-mix(in srgb, var(--text) 13%, transparent);
  --mono: ui-monospace, "Cascadia Code", Menlo, "DejaVu Sans Mono", monospace;
  container: player / size; position: relative; display: flex; flex-direction: column; height: 100%; overflow: hidden;
  background: var(--background); color: var(--text); font: 14px/1.45 system-ui, sans-serif;
  -webkit-tap-highlight-color: transparent;
}
.stage { position: relative; flex: 1; min-height: 0; display: flex; flex-direction: column; outline: none; }
.room { position: relative; flex: 1; min-height: 0; }
.screen { position: absolute; left: 0; top: 0; transform-origin: 0 0; touch-action: none; user-select: none; -webkit-user-select: none; }
.screen canvas { position: absolute; inset: 0; width: 100%; height: 100%; }
.screen canvas:not(.shown) { opacity: 0; }
button { font: inherit; color: inherit; background: none; border: 0; border-radius: 8px; cursor: pointer; }
button:disabled, input:disabled { opacity: 0.35; cursor: default; }
button:hover:enabled { background: var(--line); }
:is(button, input):focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
svg { width: 22px; height: 22px; fill: none; stroke: currentColor; stroke-width: 1.8; stroke-linecap: round; stroke-linejoin: round; }
`;

const BAR = `
.bar { display: flex; align-items: center; gap: 2px; padding: 4px 8px; background: var(--surface); border-top: 1px solid var(--line); user-select: none; -webkit-user-select: none; }
.bar > button { flex: none; display: grid; place-items: center; width: 38px; height: 38px; padding: 0; touch-action: none; }
.bar input { appearance: none; height: 28px; min-width: 0; margin: 0 10px; cursor: pointer; border-radius: 4px;
  background: linear-gradient(to right, var(--accent) var(--filled), var(--line) 0) center / 100% 4px no-repeat; }
.bar input::-webkit-slider-thumb { appearance: none; width: 13px; height: 13px; border-radius: 50%; background: var(--text); }
.bar input::-moz-range-thumb { width: 13px; height: 13px; border: 0; border-radius: 50%; background: var(--text); }
.scrub { flex: 1; }
.bar .volume { width: 76px; margin-left: 0; }
.clock { margin-right: 8px; color: var(--muted); font: 12px var(--mono); white-space: nowrap; }
.menu { inset: auto; margin: 0; width: max-content; min-width: min(250px, 90vw); max-width: 90vw; max-height: calc(100dvh - 60px);
  color: inherit; padding: 6px; background: var(--surface); border: 1px solid var(--line); border-radius: 12px; box-shadow: 0 12px 32px #0008; }
.menu button { display: flex; width: 100%; justify-content: space-between; align-items: baseline; gap: 24px; padding: 8px 12px; text-align: left; overflow-wrap: anywhere; }
.menu kbd { color: var(--muted); font: 12px system-ui, sans-serif; }
@media (hover: none) { .menu kbd { display: none; } }
@container player (width < 560px) { .bar .volume, .clock { display: none; } }
@container player (width < 420px) { .bar { gap: 0; padding-inline: 4px; } .bar > button { width: 36px; } }
`;

const NOTICES = `
.notice { position: absolute; z-index: 1; inset: 0; display: grid; grid-template-columns: minmax(0, 1fr); padding: min(24px, 3cqw); overflow: auto;
  background: color-mix(in srgb, var(--background) 78%, transparent); }
.pill { margin: auto; padding: 10px 20px; border-radius: 99px; background: var(--surface); border: 1px solid var(--line); }
.notice:has(.pill) { background: color-mix(in srgb, var(--background) 45%, transparent); animation: appear 0.15s 0.15s backwards; }
@keyframes appear { from { opacity: 0; } }
.card { margin: auto; width: min(680px, 100%); padding: min(24px, 4.5cqw); background: var(--surface); border: 1px solid var(--line); border-radius: 14px; box-shadow: 0 18px 48px #0006; }
.card h2 { margin: 0 0 8px; font-size: 18px; }
.card.bad h2 { color: var(--danger); }
.card p { margin: 0 0 12px; max-height: 12em; overflow: auto; white-space: pre-wrap; overflow-wrap: anywhere; }
.card pre { margin: 0 0 12px; padding: 10px 14px; max-height: 16em; overflow: auto; background: var(--background); border-radius: 8px; font: 13px/1.5 var(--mono); tab-size: 2; }
.card .place { margin-bottom: 6px; color: var(--accent); font: 13px var(--mono); }
.card .excerpt { white-space: pre-wrap; overflow-wrap: anywhere; }
.card mark { color: var(--danger); background: none; text-decoration: underline wavy; text-underline-offset: 3px; }
.card .trace { color: var(--muted); font: 12px/1.6 var(--mono); }
.actions { display: flex; flex-wrap: wrap; gap: 8px; margin-top: 16px; }
.actions:empty { display: none; }
.actions button { padding: 8px 16px; border: 1px solid var(--line); font-weight: 600; }
.actions button:first-child:enabled { background: var(--accent); color: var(--background); outline-color: var(--text); }
.toast { position: absolute; z-index: 1; top: 14px; left: 50%; translate: -50%; width: max-content; max-width: 90%; padding: 8px 16px; overflow-wrap: anywhere;
  background: var(--surface); border: 1px solid var(--line); border-radius: 12px; pointer-events: none; }
.toast:empty { opacity: 0; }
`;

const TOUCH_PAD = `
.touch-pad { position: absolute; inset: 0; pointer-events: none; user-select: none; -webkit-user-select: none; }
.thumb { position: absolute; bottom: 0; display: grid; justify-items: center; gap: 8px; padding: 8px 8px 14px; }
.thumb:empty { display: none; }
.thumb:last-child { right: 0; }
.cross, .pad-button { pointer-events: auto; touch-action: none; background-color: #7d859a38; border: 1px solid #ffffff30; border-radius: 99px; }
.touch-pad .held { background-color: color-mix(in srgb, var(--accent) 55%, transparent); }
.cross, .face { position: relative; width: 144px; height: 144px; }
.cross svg { display: block; width: 100%; height: 100%; stroke-width: 0.55; }
.pad-button { display: grid; place-items: center; width: var(--size); overflow: hidden; overflow-wrap: anywhere; text-align: center;
  font: 700 clamp(9px, var(--size) * 1.15 / var(--letters), var(--font))/1.1 system-ui, sans-serif; }
.pills { --size: 68px; --font: 12px; display: flex; flex-wrap: wrap; justify-content: center; gap: 6px; max-width: 144px; }
.pills > * { height: 36px; }
.thumb:first-child .cross:last-child { margin-bottom: 22px; }
.face { --size: 58px; --font: 17px; }
.face > * { position: absolute; inset: 0; margin: auto; height: var(--size); }
.face.of-1 { --size: 92px; }
.face.of-2 { --size: 76px; }
.face.of-2 > :nth-child(1) { margin: auto auto 0 0; }
.face.of-2 > :nth-child(2) { margin: 0 0 auto auto; }
.face.of-3 { --size: 68px; }
.face.of-3 > :nth-child(1) { margin: auto auto 4px; }
.face.of-3 > :nth-child(2) { margin: 8px 0 auto auto; }
.face.of-3 > :nth-child(3) { margin: 8px auto auto 0; }
.of-4 > .pad-a { margin-bottom: 0; }
.of-4 > .pad-b { margin-right: 0; }
.of-4 > .pad-x { margin-left: 0; }
.of-4 > .pad-y { margin-top: 0; }
`;

export const STYLES: string = FRAME + BAR + NOTICES + TOUCH_PAD;
