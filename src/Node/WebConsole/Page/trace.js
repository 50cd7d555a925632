// Follows the trace of one IMSI. The node ends a trace by itself when no page asks for it any more.
import { get, repeat, send } from "./api.js";
import { $, count, html, onSubmit } from "./dom.js";
import { drawLadder } from "./ladder.js";

const form = $("#trace");
let trace = null;

export function startTrace(node) {
  onSubmit(form, button => ({ start, stop, pcap })[button]());
  repeat(500, () => trace && poll(node, trace));
}

async function start() {
  const imsi = form.elements.imsi.value;
  if (trace?.imsi !== imsi) {
    await stop();
  }
  await send("PUT", `v1/traces/${imsi}`);
  $("#traced").hidden = true;
  $("#decoded").replaceChildren(html("p", { class: "quiet" }, "Choose a message to see it decoded."));
  follow({ imsi, path: `v1/traces/${imsi}`, messages: [] }, `Tracing ${imsi}.`);
}

async function stop() {
  if (trace) {
    await send("DELETE", trace.path);
    follow(null, "Stopped.");
  }
}

async function pcap() {
  const download = `${trace.imsi}.pcap`;
  const href = URL.createObjectURL(await (await send("GET", `${trace.path}/pcap`)).blob());
  html("a", { href, download }).click();
  URL.revokeObjectURL(href);
}

function follow(next, state) {
  trace = next;
  form.querySelectorAll("button:not(.primary)").forEach(button => button.disabled = !trace);
  $("#trace-state").textContent = state;
}

async function poll(node, polled) {
  const news = await get(`${polled.path}?after=${polled.messages.at(-1)?.number ?? 0}`).catch(fault => fault);
  if (polled !== trace) {
    return;
  }
  if (news instanceof Error) {
    follow(news.status === 404 ? null : trace, news.message);
    return;
  }

  follow(trace, [
    `Tracing ${trace.imsi}. Keys and vectors are shown as zeros.`,
    news.dropped ? `The first ${count(news.dropped)} messages are no longer kept.` : "",
    news.unread ? "The node has been too busy to read every message, so some may be missing." : "",
  ].join(" "));
  if (news.messages.length > 0) {
    trace.messages = [...trace.messages, ...news.messages].filter(message => message.number > news.dropped);
    $("#traced").hidden = false;
    drawLadder($("#ladder"), node.name, trace.messages, showDecoded);
  }
}

function showDecoded({ decoded }) {
  $("#decoded").replaceChildren(...Object.entries(decoded).map(([layer, value]) => {
    const branch = tree(layer, value);
    branch.open = layer === "tcap";
    return branch;
  }));
}

function tree(name, value) {
  if (value instanceof Object) {
    const members = Object.entries(value).map(([key, inner]) => tree(Array.isArray(value) ? `[${key}]` : key, inner));
    return html("details", name === "dialogue" ? {} : { open: "" }, html("summary", {}, name), ...members);
  }
  return html("p", {}, html("span", { class: "quiet" }, name), ` ${value ?? ""}`);
}
