// Sends the file as soon as it is chosen or dropped anywhere on the page. The form also works without this.
const form = document.forms[0], input = form.elements.file;
const [refusal, progress] = ["refusal", "status"].map(id => document.getElementById(id));

form.addEventListener("submit", event => {
  const tooLarge = input.files[0].size > Number(form.dataset.bytes);
  refusal.hidden = !tooLarge;
  refusal.textContent = tooLarge ? form.dataset.tooLarge : "";
  progress.textContent = tooLarge ? "" : form.dataset.waiting;
  if (tooLarge) event.preventDefault();
});
input.addEventListener("change", () => form.requestSubmit());
addEventListener("dragover", event => event.preventDefault());
addEventListener("drop", event => {
  event.preventDefault();
  input.files = event.dataTransfer.files;
  form.requestSubmit();
});
// Back from a report, the same file must be sent afresh.
addEventListener("pageshow", () => { form.reset(); progress.textContent = ""; });
