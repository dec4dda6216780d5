// Signing in replaces the CSRF token, so the held form takes the new one as it goes.

const token = document.querySelector("#held [name=csrfmiddlewaretoken]");
token.form.addEventListener("submit", () => {
  token.value = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? token.value;
});
