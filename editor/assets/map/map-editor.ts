import { el } from "../../../runner/web/dom.ts";
import { mapCode } from "../load-code.ts";
import type { Tool, ToolHistory, ToolHost } from "../tool.ts";
import { MapSession } from "./document/session.ts";
import { MapWorkspace } from "./map-workspace.ts";
import { projectSource } from "./project-source.ts";

/** The editor of Tiled's maps. */
export class MapEditor implements Tool {
  readonly element = el("div", { className: "asset-tool" });
  private session: MapSession | undefined;
  private workspace: MapWorkspace | undefined;

  constructor(private readonly host: ToolHost) {}

  get history(): ToolHistory | undefined {
    return this.workspace;
  }

  show(bytes: Uint8Array): void {
    this.session?.follow(bytes);
    this.session ??= this.open(bytes);
    this.describe(this.session);
  }

  dispose(): void {
    this.workspace?.dispose();
  }

  private describe({ document: { map, frame } }: MapSession): void {
    const size = frame.isInfinite ? "infinite" : `${frame.extent.w} × ${frame.extent.h} cells`;
    this.host.describe(`Tiled map, ${map.data.orientation} · ${size}`, ...mapCode(this.host.location));
  }

  private open(bytes: Uint8Array): MapSession {
    const { host } = this;
    const write = (path: string, saved: Uint8Array): void =>
      path === host.name ? host.save(saved) : host.project.write(path, saved);
    const source = projectSource(host.project, host.name, () => session.refresh());
    const session: MapSession = new MapSession({ ...source, write }, bytes);
    session.changed.listen(() => this.describe(session));
    this.workspace = new MapWorkspace(session, host.project);
    this.element.append(this.workspace.element);
    return session;
  }
}
