import { onTestFinished } from "vitest";
import { serveSite } from "../../runner/node/serve/server.ts";

/** A server on loopback that only notes the paths it is asked for, until the test ends. */
export async function startListener() {
  const requests = [];
  const server = await serveSite({
    port: 0,
    async handle(_request, response, { pathname }) {
      requests.push(pathname);
      response.writeHead(200, { "Access-Control-Allow-Origin": "*" }).end();
      return true;
    },
  });
  onTestFinished(() => server.close());
  return { url: server.url, requests };
}
