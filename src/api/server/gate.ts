import type { IncomingMessage } from "node:http";
import { BlockList, isIP } from "node:net";
import { RateLimiterMemory, RateLimiterRes } from "rate-limiter-flexible";
import type { Database } from "../../store/database/index.ts";
import { findActiveKey, hasEverHadKeys, listKeys, LOCAL_ACTOR } from "../../store/keys/index.ts";
import type { Actor } from "../context.ts";
import { Refusal } from "./refusal.ts";
import type { Settings } from "./settings.ts";

const loopback = new BlockList();
loopback.addSubnet("127.0.0.0", 8, "ipv4");
loopback.addAddress("::1", "ipv6");

/** What proxies and tunnels add. One that adds none of these cannot be told from a local program. */
const FORWARDING_HEADER =
  /^(forwarded|via|x-forwarded-.+|x-original-forwarded-for|x-(real|client)-ip|(cf-connecting|true-client)-ip)$/;

/** By name alone: a name that merely resolves to loopback is how DNS rebinding gets in. */
export function isLoopback(host: string): boolean {
  const address = host.replace(/^\[(.*)\]$/, "$1");
  const version = isIP(address);
  return version === 0
    ? address.toLowerCase() === "localhost"
    : loopback.check(address, version === 4 ? "ipv4" : "ipv6");
}

/** The key in "Bearer KEY". Anything else is taken whole, to be refused as a key. */
export function bearerKey(authorization: unknown): string | undefined {
  return typeof authorization === "string"
    ? authorization.replace(/^Bearer\b/i, "").trim() || undefined
    : undefined;
}

/** Who gets in, and how often. HTTP and WebSocket both ask here, so their rules cannot differ. */
export class Gate {
  private readonly requests: RateLimiterMemory;
  /** Once true it stays true, as keys are never deleted. */
  private keysRequired: boolean;

  constructor(
    private readonly database: Database,
    private readonly settings: Pick<
      Settings,
      "host" | "corsOrigins" | "allowForwarded" | "maxRequestsPerMinute"
    >,
  ) {
    this.requests = new RateLimiterMemory({ points: settings.maxRequestsPerMinute, duration: 60 });
    this.keysRequired = !isLoopback(settings.host);
  }

  async assertMayListen(): Promise<void> {
    const { host } = this.settings;
    if (isLoopback(host) || (await this.admittedNames()).size > 0) return;
    throw new Error(
      `Cascata will not listen on ${host} without an API key. Make one first: cascata keys create NAME --role admin`,
    );
  }

  async requiresKeys(): Promise<boolean> {
    if (!this.keysRequired && (await hasEverHadKeys(this.database))) this.keysRequired = true;
    return this.keysRequired;
  }

  /** Keeps other sites' pages from using a visitor's browser to reach this server. */
  async checkSite(request: IncomingMessage): Promise<void> {
    const { host = "", origin } = request.headers;
    if (!this.mayBeCalled(host) && !(await this.requiresKeys())) {
      await this.checkForwarded(request);
      throw new Refusal(
        "FORBIDDEN",
        "Without API keys, this server answers only to localhost and loopback addresses" +
          (this.settings.allowForwarded ? ", and to the hosts of CASCATA_CORS_ORIGINS." : "."),
      );
    }
    if (origin === undefined || this.settings.corsOrigins.includes(origin)) return;
    if (URL.canParse(origin) && new URL(origin).host === host.toLowerCase()) return;
    throw new Refusal(
      "FORBIDDEN",
      "Pages of this origin may not call the server. CASCATA_CORS_ORIGINS lists those that may.",
    );
  }

  /** With no key every caller is an admin, and a proxy on this machine would let the whole network call. */
  async checkForwarded({ headers }: IncomingMessage): Promise<void> {
    const header = Object.keys(headers).find((name) => FORWARDING_HEADER.test(name));
    if (!header || this.settings.allowForwarded || (await this.requiresKeys())) return;
    throw new Refusal(
      "FORBIDDEN",
      "This request came through a proxy, and without API keys its caller would be an admin. Make a key " +
        "(cascata keys create NAME --role admin), or set CASCATA_ALLOW_FORWARDED=true if the proxy decides who gets in.",
    );
  }

  /** Counts one request: against its key, or against its address if it has no good one. */
  async admit(key: string | undefined, request: IncomingMessage): Promise<Actor> {
    await this.checkForwarded(request);
    const actor = await this.identify(key);
    await this.count(actor ? `key ${actor.name}` : `address ${request.socket.remoteAddress}`);
    if (actor) return actor;
    throw new Refusal(
      "UNAUTHENTICATED",
      key
        ? "The API key is unknown or revoked."
        : 'This server needs an API key. Send it as "Authorization: Bearer KEY".',
    );
  }

  /** The actors whose sockets may stay open. */
  async admittedNames(): Promise<Set<string>> {
    if (!(await this.requiresKeys())) return new Set([LOCAL_ACTOR]);
    const keys = await listKeys(this.database);
    return new Set(keys.filter(({ revokedAt }) => !revokedAt).map(({ name }) => name));
  }

  /** The names that a keyless server answers to. */
  private mayBeCalled(host: string): boolean {
    const { allowForwarded, corsOrigins } = this.settings;
    if (isLoopback(host.replace(/:\d*$/, ""))) return true;
    return allowForwarded && corsOrigins.some((origin) => new URL(origin).host === host.toLowerCase());
  }

  private async identify(key: string | undefined): Promise<Actor | undefined> {
    if (!(await this.requiresKeys())) return { name: LOCAL_ACTOR, role: "ADMIN" };
    const found = key ? await findActiveKey(this.database, key) : null;
    return found ? { name: found.name, role: found.role } : undefined;
  }

  private async count(caller: string): Promise<void> {
    try {
      await this.requests.consume(caller);
    } catch (rejection) {
      if (!(rejection instanceof RateLimiterRes)) throw rejection;
      const retryAfterSeconds = Math.ceil(rejection.msBeforeNext / 1000);
      const message = `More than ${this.settings.maxRequestsPerMinute} requests in a minute. Try again in ${retryAfterSeconds} s.`;
      throw new Refusal("RATE_LIMITED", message, { retryAfterSeconds });
    }
  }
}
