const link = document.getElementById("link");
const button = document.getElementById("copy");

button.addEventListener("click", async () => {
  link.select();
  try {
    await navigator.clipboard.writeText(link.value);
    button.textContent = "Copied";
  } catch {
    // Browsers offer no clipboard over plain HTTP.
    button.textContent = "Selected: copy it";
  }
});
