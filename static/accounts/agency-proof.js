// The tab in which someone signed in again tells the tab that holds their form, and closes.

const channel = new BroadcastChannel("agency-proof");
const box = document.getElementById("agency-proof");

if (box) {
  channel.addEventListener("message", () => {
    box.querySelector("[role=alert]")?.remove();
    const status = box.querySelector("[role=status]");
    status.textContent = "Confirmed. Go on below.";
    status.classList.add("text-success-emphasis", "fw-bold");
  });
} else {
  channel.postMessage("confirmed");
  window.close(); // Not every browser allows it, so the page also says what to do.
}
