// Say why the browser gave no passkey, where django-allauth would only log it.

const button = document.getElementById("passkey");
const problem = document.getElementById("passkey-problem");

document.addEventListener("allauth.error", (event) => {
  event.preventDefault();
  const wrongAddress = !isSecureContext || event.detail.exception.name === "SecurityError";
  problem.textContent = wrongAddress
    ? "Passkeys work only at an https:// address with a host name, or at localhost. Use an authenticator app."
    : "No passkey was given. Try again.";
  problem.hidden = false;
});

// Enter in the name box would send the form with no passkey in it.
button.form.addEventListener("submit", (event) => {
  event.preventDefault();
  button.click();
});
