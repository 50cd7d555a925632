// The HLR's form. A write is conditional, so it never undoes a change that somebody else has made meanwhile.
import { Problem, send } from "./api.js";
import { $, clearReport, onSubmit } from "./dom.js";

const form = $("#subscriber");
const inputs = [...form.querySelectorAll("input")];
let tag;

export function startSubscriberForm(refresh) {
  onSubmit(form, async button => {
    const imsi = form.elements.imsi.value;
    const path = `v1/subscribers/${imsi}`;
    const condition = tag ? { "If-Match": tag } : { "If-None-Match": "*" };
    if (button === "save") {
      await send("PUT", path, readForm(), condition);
      await refresh(imsi);
      return "Saved.";
    }
    if (button === "reload") {
      await refresh(imsi);
    } else if (confirm(`Delete ${imsi} and its keys?`)) {
      await send("DELETE", path, null, condition);
      await refresh(null);
    }
  });
}

// Fills the form, or empties it for a new subscriber. Gives the members that cannot be edited.
export function editSubscriber(subscriber, etag) {
  tag = etag;
  form.reset();
  clearReport(form);
  form.hidden = false;
  form.elements.imsi.readOnly = subscriber !== null;
  form.querySelectorAll("button:not(.primary)").forEach(button => button.hidden = subscriber === null);
  if (subscriber === null) {
    form.elements.imsi.focus();
    return {};
  }

  const { location, ages, authentication, purged, waiting, ...others } = subscriber;
  for (const input of inputs) {
    input.value = [others[input.name] ?? []].flat().join(" ");
    delete others[input.name];
  }
  form.elements.others.value = JSON.stringify(others, null, 2);
  return { location, ages, authentication: authentication ?? "no keys", purged, waiting };
}

function readForm() {
  const subscriber = readOthers();
  for (const { name, value, dataset } of inputs) {
    if ("list" in dataset) {
      subscriber[name] = value.split(/[\s,]+/).filter(item => item);
    } else if (value.trim()) {
      subscriber[name] = value.trim();
    }
  }
  return subscriber;
}

function readOthers() {
  try {
    return { ...JSON.parse(form.elements.others.value) };
  } catch (fault) {
    throw new Problem({ field: "others", detail: fault.message });
  }
}
