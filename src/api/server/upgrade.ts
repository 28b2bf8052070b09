import { IncomingMessage } from "node:http";

/**
 * A request whose offer to change protocol counts only if it is for a WebSocket. Node hands every such offer to
 * the "upgrade" listener, but Java's client and `curl --http2` make one for HTTP/2 with each request, and expect
 * an ordinary answer. Node's `shouldUpgradeCallback` does the same, but not before version 22.21.
 */
export class WebSocketOnlyUpgrade extends IncomingMessage {
  declare private offered?: boolean;

  get upgrade(): boolean {
    return Boolean(this.offered) && this.headers.upgrade?.toLowerCase() === "websocket";
  }

  set upgrade(offered: boolean) {
    this.offered = offered;
  }
}
