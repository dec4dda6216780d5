// An OpenID Connect provider on this machine, with the library's own pages for development.
// Any name and password sign in. Its argument is the app's callback. It prints its own address.

import { createServer } from "node:http";
import Provider from "oidc-provider";

const server = createServer().listen(0, "127.0.0.1", () => {
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const provider = new Provider(issuer, {
    clients: [{ client_id: "piles", client_secret: "not-a-secret", redirect_uris: [process.argv[2]] }],
    claims: { email: ["email", "email_verified"], profile: ["name"] },
    // An agency's own app needs no consent.
    async loadExistingGrant({ oidc }) {
      const grant = new oidc.provider.Grant({ clientId: "piles", accountId: oidc.session.accountId });
      grant.addOIDCScope("openid email profile");
      await grant.save();
      return grant;
    },
    findAccount: (_, name) => ({
      accountId: name,
      claims: () => ({ sub: name, email: `${name}@example.org`, email_verified: name !== "guest" }),
    }),
  });
  server.on("request", provider.callback());
  console.log(issuer);
});
