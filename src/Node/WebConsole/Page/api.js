// The node's admin API. A token is kept for this tab only, and travels only in the Authorization header.

export class Problem extends Error {
  constructor({ detail, status, field }) {
    super(detail);
    Object.assign(this, { status, field });
  }
}

export const setToken = token => sessionStorage.setItem("token", token);

export async function send(method, path, body, headers = {}) {
  const token = sessionStorage.getItem("token");
  const request = {
    method,
    body: body && JSON.stringify(body),
    headers: token ? { ...headers, Authorization: `Bearer ${token}` } : headers,
  };
  const response = await fetch(path, request).catch(() => {
    throw new Problem({ detail: "the node does not answer" });
  });
  if (response.headers.get("Content-Type")?.startsWith("application/problem+json")) {
    throw new Problem(await response.json());
  }
  return response;
}

export const get = async path => (await send("GET", path)).json();

// Gives a function that sums the series of a metric, or those of them that have a label.
export async function readMetrics() {
  const lines = (await (await send("GET", "metrics")).text()).split("\n");
  return (name, label = "") => lines
    .map(line => line.match(/^scmap_(\w+)(\{.*\}|) (\S+)/))
    .filter(series => series?.[1] === name && series[2].includes(label))
    .reduce((sum, series) => sum + Number(series[3]), 0);
}

// Runs an action now, and again each time that a period has passed since it ended.
export async function repeat(milliseconds, action) {
  try {
    await action();
  } finally {
    setTimeout(repeat, milliseconds, milliseconds, action);
  }
}
