// The command line's contract, through the built binary.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { test } from "node:test";
import { Profile, binary, freePort, repository, run, until } from "./support/system.mjs";

const entry = { kind: "journal_entry", at: "2024-03-01T10:00:00Z", text: "A café \u001b[31m" };

test("status and search print their fields, and the exit code tells a refusal from a bad call", () => {
  const profile = Profile.holding(entry);
  const { counts, ...status } = JSON.parse(profile.run("status"));
  assert.deepEqual(
    [status.state, status.days_left, status.banner, status.commits_at, status.user_id.length],
    ["idle", null, null, null, 32],
  );
  assert.deepEqual(counts, {
    prospects: 0,
    messages: 0,
    posts: 0,
    plans: 0,
    personas: 0,
    tour_legs: 0,
    journal_entries: 1,
    attachments: 0,
    audit_rows: 1,
  });
  assert.deepEqual(JSON.parse(profile.run("search", "CAFE")), {
    hits: [{ kind: "journal_entry", at: entry.at, text: entry.text }],
  });
  assert.ok(!profile.run("ask", "cafe").includes("\u001b"));
  const calls = [
    ["revert"],
    ["receipt"],
    ["init"],
    ["import", "missing"],
    ["config", "set", "colour", "red"],
    ["erase"],
    ["practice", "skip", "x"],
  ];
  assert.deepEqual(
    calls.map((args) => profile.try(args).status),
    [1, 1, 1, 1, 2, 2, 2],
  );
  assert.match(new Profile().try(["status"]).stderr, /There is no profile/);
});

test("a real profile cannot be scheduled or moved in time, and never falls back to a key file", () => {
  const profile = new Profile();
  assert.match(
    profile.try(["init"], { env: { DBUS_SESSION_BUS_ADDRESS: `unix:path=${profile.root}/no-bus` } }).stderr,
    /--key-file/,
  );
  profile.run("init");
  for (const args of [
    ["schedule", "account", "--phrase", "erase my account"],
    ["skip", "31"],
    ["approve", "1"],
  ]) {
    assert.match(profile.try(["practice", ...args]).stderr, /not a practice profile/);
  }
  assert.equal(profile.status.state, "idle");
});

test("an encrypted export imports into another profile", () => {
  const [from, to] = [Profile.holding(entry), new Profile()];
  const file = join(from.root, "export.zip.age");
  assert.match(from.try(["export", file]).stderr, /--passphrase-stdin/);
  assert.equal(from.try(["export", file, "--passphrase-stdin"], { input: "open sesame\n" }).status, 0);
  to.run("init");
  assert.match(to.try(["import", file, "--passphrase-stdin"], { input: "wrong\n" }).stderr, /passphrase/);
  assert.equal(to.try(["import", file, "--passphrase-stdin"], { input: "open sesame\n" }).status, 0);
  assert.deepEqual(to.search("cafe"), [entry.text]);
});

test("an outside program passes the gate", () => {
  const profile = Profile.holding(entry);
  const { id, state } = profile.json(
    "action",
    "submit",
    "writer",
    "draft",
    "--summary",
    "Draft",
    "--payload",
    '{"n":1}',
  );
  assert.deepEqual(
    [state, profile.json("action", "claim", "writer")],
    ["proposed", { action: null, frozen: false, paused: false }],
  );
  profile.run("practice", "approve", String(id));
  assert.deepEqual(profile.json("action", "claim", "writer").action.payload, { n: 1 });
  assert.equal(profile.json("action", "finish", String(id)).state, "done");
  assert.deepEqual(profile.json("action", "list"), { actions: [] });
  assert.equal(
    profile.run("ask", "--voice", "erase my account"),
    "Erasure isn't a voice action. Open Settings → Privacy & data to start it.\n",
  );
});

test("Redis, the mail server and the pager work over TLS with passwords, and refuse a certificate that is not trusted", async (t) => {
  const profile = Profile.holding(entry);
  const [certificate, key] = ["certificate.pem", "key.pem"].map((name) => join(profile.root, name));
  const subject = ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"];
  run(
    "openssl",
    "req",
    "-x509",
    "-newkey",
    "rsa:2048",
    "-nodes",
    "-days",
    "2",
    ...subject,
    "-keyout",
    key,
    "-out",
    certificate,
  );
  const [redisPort, smtpPort, pages] = [await freePort(), await freePort(), []];

  async function start(ready, program, ...args) {
    const child = spawn(program, args, { stdio: ["pipe", "pipe", "ignore"] });
    let printed = "";
    child.stdout.on("data", (text) => (printed += text));
    t.after(() => child.kill());
    await until(() => printed.includes(ready));
  }
  const tls = [
    "--tls-port",
    redisPort,
    "--tls-cert-file",
    certificate,
    "--tls-key-file",
    key,
    "--tls-auth-clients",
    "no",
  ];
  await start(
    "Ready",
    "redis-server",
    "--bind",
    "127.0.0.1",
    "--port",
    "0",
    "--save",
    "",
    "--requirepass",
    "p@ss",
    ...tls,
  );
  await start(
    "ready",
    "/usr/bin/python3",
    join(repository, "tests/tools/smtp.py"),
    smtpPort,
    profile.files,
    certificate,
    key,
  );
  const pager = createServer({ cert: readFileSync(certificate), key: readFileSync(key) }, (request, response) => {
    pages.push(request.headers.authorization);
    response.writeHead(202).end();
  });
  await once(pager.listen(0, "127.0.0.1"), "listening");
  t.after(() => pager.close());

  const urls = {
    redis: `rediss://:p%40ss@localhost:${redisPort}`,
    smtp: `smtp://me:p%40ss@localhost:${smtpPort}?tls=required`,
    pager: `https://me:p%40ss@localhost:${pager.address().port}/page`,
  };
  const env = { SSL_CERT_FILE: certificate };
  // Not a synchronous call, since this process is the pager.
  const tried = async (service, more) =>
    (
      await once(
        spawn(binary, ["--profile", profile.folder, "config", "test", service], {
          env: { ...process.env, ...more },
          stdio: "ignore",
        }),
        "exit",
      )
    )[0];
  for (const [service, url] of Object.entries(urls)) {
    assert.equal(profile.try(["config", "set", `${service}.url`, "-"], { input: `${url}\n` }).status, 0);
    assert.deepEqual([await tried(service, {}), await tried(service, env)], [1, 0], service);
  }
  assert.deepEqual(pages, Array(2).fill(`Basic ${btoa("me:p@ss")}`));
  assert.ok(!profile.run("config", "list").includes("p%40ss"));

  const mail = (n) => readFileSync(join(profile.files, `${n}.eml`), "utf8");
  assert.equal(profile.try(["email", "set", "her@example.com"], { env }).status, 0);
  profile.run("email", "verify", /code is (\d{6})/.exec(mail(0))[1]);
  assert.equal(profile.try(["practice", "schedule", "account", "--phrase", "erase my account"], { env }).stderr, "");
  assert.match(profile.try(["practice", "skip", "31"], { env }).stdout, /last email/);
  assert.match(mail(1), /Your CocotteAI account was erased on/);
  assert.equal(readdirSync(profile.files).filter((name) => name.endsWith(".eml")).length, 2);
});
