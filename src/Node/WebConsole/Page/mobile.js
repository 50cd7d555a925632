// Plays a mobile at a VLR or an SGSN.
import { send } from "./api.js";
import { $, html, onSubmit } from "./dom.js";
import { refresh } from "./records.js";

const form = $("#mobile");

export function startMobile(node) {
  form.elements.area.append(...(node.areas ?? []).map(area => html("option", {}, area)));
  onSubmit(form, button => {
    const { imsi, ...update } = Object.fromEntries([...new FormData(form)].filter(([, value]) => value));
    return button === "detach" ? detach(imsi) : move(imsi, update);
  });
}

async function move(imsi, update) {
  const outcome = await (await send("POST", `v1/mobiles/${imsi}/location-update`, update)).json();
  await refresh(outcome.accepted ? imsi : null);
  if (!outcome.accepted) {
    throw new Error(`Rejected: ${outcome.cause}`);
  }
  return `Accepted, TMSI ${outcome.tmsi}`;
}

async function detach(imsi) {
  await send("POST", `v1/mobiles/${imsi}/detach`);
  await refresh(imsi);
  return "Switched off.";
}
