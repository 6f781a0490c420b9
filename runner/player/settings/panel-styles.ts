export const PANEL_STYLES = `
.settings { width: min(440px, calc(100vw - 24px)); max-width: none; max-height: calc(100dvh - 24px); margin: auto 12px auto auto; padding: 0;
  color: inherit; color-scheme: dark; background: var(--surface); border: 1px solid var(--line); border-radius: 14px; box-shadow: 0 18px 48px #0008; }
.settings::backdrop { background: #0004; }
.settings form { display: flex; flex-direction: column; max-height: calc(100dvh - 26px); }
.settings h2 { margin: 0; padding: 14px 20px; font-size: 17px; border-bottom: 1px solid var(--line); }
.settings h3 { margin: 18px 0 2px; color: var(--accent); font-size: 12px; letter-spacing: 0.06em; text-transform: uppercase; overflow-wrap: anywhere; }
.settings .rows { padding: 4px 20px 12px; overflow: auto; outline: none; }
.setting { position: relative; display: flex; align-items: center; gap: 6px; min-height: 44px; padding: 6px 0; }
.setting > div { flex: 1; min-width: 0; margin-right: 8px; overflow-wrap: anywhere; }
.setting small { display: block; color: var(--muted); font-size: 12px; line-height: 1.35; }
.setting :is(input, select, .file) { flex: none; width: 136px; height: 32px; padding: 0 8px; font: inherit; color: inherit; background: var(--background); border: 1px solid var(--line); border-radius: 8px; }
.setting input:invalid { border-color: var(--danger); }
.setting [type="checkbox"]:enabled { width: 18px; margin: 0; accent-color: var(--accent); cursor: pointer; }
.setting [type="color"]:enabled { width: 32px; padding: 2px 4px; cursor: pointer; }
.setting input.code { width: 98px; font: 12px var(--mono); }
.setting .file { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.setting input.unseen { position: absolute; right: 0; opacity: 0; pointer-events: none; }
.setting select:focus-visible, .setting:has(.unseen:focus-visible) .file { outline: 2px solid var(--accent); outline-offset: -2px; }
.settings .actions { margin: 0; padding: 12px 20px; border-top: 1px solid var(--line); }
.settings .actions button:last-child { margin-left: auto; }
@media (width < 440px) { .settings .actions { padding-inline: 14px; gap: 6px; } .settings .actions button { padding-inline: 10px; } }
`;
