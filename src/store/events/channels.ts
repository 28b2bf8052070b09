// Triggers notify on these channels at commit, with the run's id as payload.
export const RUN_EVENTS_CHANNEL = "cascata_run_events";
export const RUN_STATUS_CHANNEL = "cascata_run_status";
