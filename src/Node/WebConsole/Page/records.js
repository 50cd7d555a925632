// The list of subscribers or visitors, and the one that is chosen.
import { get, send } from "./api.js";
import { $, badge, html, onSubmit, report, tableRow } from "./dom.js";
import { editSubscriber, startSubscriberForm } from "./subscriber.js";

const subscribers = {
  title: "Subscribers",
  name: "subscribers",
  columns: { MSISDN: each => each.msisdn, VLR: each => each.location.vlr, SGSN: each => each.location.sgsn },
};

const visitors = {
  title: "Visitors",
  name: "visitors",
  columns: { MSISDN: each => each.msisdn, State: each => badge(each.state), Age: each => each.age },
};

const search = $("#search");
let kind;
let page;
let chosen;

export function startRecords(node) {
  kind = node.role === "hlr" ? subscribers : visitors;
  $("#records-title").textContent = kind.title;
  $("#columns").append(tableRow(["IMSI", ...Object.keys(kind.columns)], "th"));
  onSubmit(search, () => list(""));
  $("#more").addEventListener("click", () => report(search, () => list(page.next)));
  $("#add").addEventListener("click", () => show("New subscriber", editSubscriber(null)));
  startSubscriberForm(refresh);
  report(search, () => list(""));
}

// Shows a record, or none, and the page of the list as they are now.
export async function refresh(imsi) {
  await report(search, async () => {
    await list(page?.after ?? "");
    await choose(imsi);
  });
}

async function list(after) {
  const { by, text } = search.elements;
  const query = new URLSearchParams({ [by.value]: text.value.replace(/[\s+]/g, ""), after });
  page = { ...await get(`v1/${kind.name}?${query}`), after };
  const rows = page[kind.name].map(rowOf);
  $("#records").replaceChildren(...rows);
  $("#more").hidden = !page.next;
  if (rows.length === 0) {
    $("#records").append(html("tr", {}, html("td", { class: "quiet", colspan: 4 }, "None found.")));
  }
}

function rowOf(record) {
  const link = html("button", { class: "link", click: () => report(search, () => choose(record.imsi)) }, record.imsi);
  const row = tableRow([link, ...Object.values(kind.columns).map(cell => cell(record))]);
  row.classList.toggle("chosen", record.imsi === chosen);
  return row;
}

async function choose(imsi) {
  if (!imsi) {
    $("#subscriber").hidden = true;
    show("No record chosen", null);
    return;
  }

  const response = await send("GET", `v1/${kind.name}/${imsi}`);
  const record = await response.json();
  const { imsi: _, ...facts } = kind === subscribers ? editSubscriber(record, response.headers.get("ETag")) : record;
  show(imsi, facts);
  $("#mobile").elements.imsi.value = imsi;
  $("#trace").elements.imsi.value = imsi;
}

function show(title, facts) {
  chosen = title;
  for (const row of $("#records").rows) {
    row.classList.toggle("chosen", row.cells[0].textContent === chosen);
  }
  $("#record-title").textContent = title;
  $("#record-hint").hidden = facts !== null;
  $("#facts").replaceChildren(...Object.entries(facts ?? {})
    .filter(([, value]) => words(value))
    .flatMap(([name, value]) => [html("dt", {}, spaced(name)), html("dd", {}, words(value))]));
}

const spaced = name => name.replaceAll("_", " ");

// A value on one line, without its empty parts.
function words(value) {
  if (Array.isArray(value)) {
    return value.map(words).join(typeof value[0] === "object" ? "; " : ", ");
  }
  if (value instanceof Object) {
    const members = Object.entries(value).filter(([, inner]) => words(inner));
    return members.map(([name, inner]) => `${spaced(name)} ${words(inner)}`).join(", ");
  }
  return typeof value === "boolean" ? (value ? "yes" : "no") : String(value ?? "");
}
