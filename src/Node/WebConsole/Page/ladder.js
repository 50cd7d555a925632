// Draws messages as arrows between the node and its peers, with what each says to the right.
import { svg } from "./dom.js";

const [left, pitch, top, line, padding] = [130, 125, 30, 18, 5];
let chosen;

export function drawLadder(ladder, own, messages, onChoice) {
  const pane = ladder.parentElement;
  const wasAtEnd = pane.scrollTop + pane.clientHeight >= pane.scrollHeight - line;

  // A peer that is called by a subscriber's title answers with its own, which then names it for the whole dialogue.
  const peers = new Map([...messages, ...messages.filter(each => !each.sent)].map(each => [each.dialogue, each.peer]));
  const names = [...new Set(peers.values())];

  // A GLR stands between the visited nodes and the home network.
  const visited = own.startsWith("GLR") ? names.filter(name => /^(VLR|MSC|SGSN)/.test(name)) : [];
  const columns = [...new Set([...visited, own, ...names])];
  const xOf = name => left + columns.indexOf(name) * pitch;
  const textX = xOf(columns.at(-1)) + 14;

  let y = top;
  const rows = messages.map(message => {
    const ends = [xOf(own), xOf(peers.get(message.dialogue))];
    const row = drawRow(message, message.sent ? ends : ends.reverse(), textX, () => {
      chosen = message;
      rows.forEach(each => each.classList.toggle("chosen", each === row));
      onChoice(message);
    });
    row.setAttribute("transform", `translate(0 ${y})`);
    row.dataset.message = message.number;
    y += heightOf(message);
    return row;
  });

  // The names stay in view while the messages scroll under them.
  const heads = svg("svg", { class: "heads", y: pane.scrollTop },
    svg("rect", { width: "100%", height: top - padding }),
    ...columns.map(name => svg("text", { class: "node", x: xOf(name), y: 16, "text-anchor": "middle" }, name)));
  pane.onscroll = () => heads.setAttribute("y", pane.scrollTop);

  const focused = document.activeElement.dataset.message;
  ladder.replaceChildren(
    ...columns.map(name => svg("line", { x1: xOf(name), x2: xOf(name), y1: top - padding, y2: y })),
    ...rows,
    heads);
  rows.find(row => row.dataset.message === focused)?.focus({ preventScroll: true });

  const right = Math.max(...[...ladder.querySelectorAll("text")].map(text => text.getBBox()).map(b => b.x + b.width));
  ladder.setAttribute("width", Math.max(pane.clientWidth - line, right + padding));
  ladder.setAttribute("height", y);
  if (wasAtEnd) {
    pane.scrollTop = pane.scrollHeight;
  }
}

const linesOf = ({ components, note, kind }) => [...components, ...note ? [{ name: "", note, kind }] : []];

const heightOf = message => Math.max(1, linesOf(message).length) * line + 2 * padding;

function drawRow(message, [from, to], textX, choose) {
  const [baseline, barb] = [padding + 13, from < to ? -7 : 7];
  const keydown = event => event.key === "Enter" && choose();
  return svg("g", { class: message === chosen ? "chosen" : "", tabindex: 0, role: "button", click: choose, keydown },
    svg("rect", { width: "100%", height: heightOf(message), rx: 4 }),
    svg("text", { class: "quiet", x: 6, y: baseline }, new Date(message.time).toISOString().slice(11, 23)),
    svg("text", { class: "quiet", x: (from + to) / 2, y: baseline - 6, "text-anchor": "middle" }, message.kind),
    svg("path", { class: "arrow", d: `M${from} ${baseline - 2}H${to}m${barb} -4L${to} ${baseline - 2}l${barb} 4` }),
    ...linesOf(message).map(({ name, note, kind }, index) => svg("text", { x: textX, y: baseline + index * line },
      name,
      svg("tspan", { class: ["error", "reject", "abort"].includes(kind) ? "bad" : "saved" }, ` ${note ?? ""}`))));
}
