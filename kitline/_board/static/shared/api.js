// Requests to the server. The page's own address holds the token, so all paths are relative.
import { byId } from "./dom.js";

export class Refusal extends Error {
  constructor(errors, status) {
    super(errors.join("\n"));
    this.errors = errors;
    this.status = status;
  }
}

/** The server may go away after the headers, so wait for the body too. */
async function whole(response) {
  await response.clone().arrayBuffer();
  return response;
}

export async function request(path, options) {
  const response = await fetch(`api/${path}`, options)
    .then(whole)
    .catch(() => null);
  // After a restart on the same port, the token is another.
  const isGone = !response || response.status === 403;
  byId("offline").hidden = !isGone;
  if (isGone) throw new Refusal(["Kitline does not answer, so that was not done."], 0);
  if (response.ok) return response;
  const { errors } = await response.json().catch(() => ({ errors: [response.statusText] }));
  throw new Refusal(errors, response.status);
}

export const get = async (path, query) =>
  (await request(query ? `${path}?${new URLSearchParams(query)}` : path)).json();

export async function post(path, body = {}) {
  const headers = { "Content-Type": "application/json" };
  return (await request(path, { method: "POST", headers, body: JSON.stringify(body) })).json();
}
