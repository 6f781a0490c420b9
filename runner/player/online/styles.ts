/** Added to the player's own, in its shadow root. */
export const MATCH_STYLES = `
.bar > .invite { width: auto; height: 30px; margin-right: 6px; padding: 0 14px; background: var(--accent); color: var(--background); font-weight: 600; outline-color: var(--text); }
.bar > .invite:hover:enabled { background: color-mix(in srgb, var(--accent) 85%, white); }
.seats { flex: 1; display: flex; align-items: center; gap: 4px; min-width: 0; margin: 0; padding: 0; list-style: none; overflow: hidden; }
.seats li { display: flex; align-items: center; gap: 6px; min-width: 28px; padding: 3px 8px 3px 4px; border-radius: 99px; font-size: 13px; }
.seats b { flex: none; width: 20px; border-radius: 50%; background: var(--text); color: var(--background); font-size: 12px; line-height: 20px; text-align: center; }
.seats bdi, .seats span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.seats .yours { background: var(--line); }
.seats .yours b { background: var(--accent); }
.seats :is(.waiting, .dropped) { opacity: 0.5; }
.seats .dropped bdi { text-decoration: line-through; }
.seats .watchers { color: var(--muted); }
.ping { margin: 0 8px; color: var(--muted); font: 12px var(--mono); white-space: nowrap; }
@container player (width < 560px) { .ping, .seats li:not(.yours) bdi { display: none; } .seats li:not(.yours, .watchers) { padding-right: 4px; } .seats { gap: 0; } }
.pill progress { display: block; appearance: none; width: 200px; max-width: 100%; height: 6px; margin: 8px auto 4px; border: 0; border-radius: 3px; background: var(--line); overflow: hidden; }
.pill:has(progress) { padding: 14px 24px; border-radius: 14px; text-align: center; }
progress::-webkit-progress-bar { background: none; }
progress::-webkit-progress-value { background: var(--accent); }
progress::-moz-progress-bar { background: var(--accent); }
.difference { position: absolute; z-index: 2; inset: 10px 0 auto; width: min(520px, 94%); max-height: calc(100% - 20px); overflow: auto; }
dialog.card { width: min(440px, 100vw - 24px); max-width: none; max-height: calc(100dvh - 24px); padding: 22px; color: inherit; }
dialog::backdrop { background: #000a; }
dialog.card p { max-height: none; overflow: visible; color: var(--muted); }
dialog strong { color: var(--text); }
dialog.card [role=alert] { color: var(--danger); }
dialog [role=alert]:empty { display: none; }
dialog label { display: grid; gap: 4px; margin-bottom: 12px; font-weight: 600; }
dialog input { width: 100%; padding: 9px 10px; background: var(--background); color: inherit; border: 1px solid var(--line); border-radius: 8px; font: 16px system-ui, sans-serif; }
dialog code { color: var(--text); font: 13px var(--mono); white-space: nowrap; }
dialog .actions button { padding-block: 10px; }
dialog .qr { display: block; width: min(232px, 100%, 42dvh); height: auto; aspect-ratio: 1; margin: 4px auto 14px; background: #fff; border-radius: 10px; fill: #000; stroke: none; shape-rendering: crispEdges; }
dialog .link { margin-bottom: 12px; font: 13px var(--mono); text-overflow: ellipsis; }
dialog dl { display: grid; grid-template-columns: auto 1fr; gap: 4px 20px; margin: 0 0 12px; }
dialog dd { margin: 0; color: var(--muted); }
`;
