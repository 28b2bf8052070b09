export { createDatabase, type Database, type Transaction } from "./client.ts";
export { type Notifications, notify, PostgresNotifications } from "./notifications.ts";
export { isUnavailable } from "./unavailable.ts";
