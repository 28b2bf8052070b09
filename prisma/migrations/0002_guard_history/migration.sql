-- History is immutable in the database itself, whichever program connects. Prisma cannot declare triggers.

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '% on % is refused: stored history is immutable', TG_OP, TG_TABLE_NAME
    USING ERRCODE = 'integrity_constraint_violation';
END $$;

CREATE FUNCTION refuse_if_revision_sealed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM "Revision" WHERE id IN (SELECT "revisionId" FROM added) AND sealed) THEN
    RAISE EXCEPTION 'INSERT on % is refused: a revision is immutable', TG_TABLE_NAME
      USING ERRCODE = 'integrity_constraint_violation';
  END IF;
  RETURN NULL;
END $$;

CREATE FUNCTION refuse_if_run_finished() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (
    SELECT FROM "Run" WHERE id IN (SELECT "runId" FROM added) AND status NOT IN ('QUEUED', 'RUNNING')
  ) THEN
    RAISE EXCEPTION 'INSERT on % is refused: a finished run is immutable', TG_TABLE_NAME
      USING ERRCODE = 'integrity_constraint_violation';
  END IF;
  RETURN NULL;
END $$;

DO $$
DECLARE
  case_tables text[] := ARRAY[
    'Subsystem', 'Interchange', 'Renewable', 'SpinningReserve', 'Reservoir', 'UnitGroup', 'Channel',
    'ThermalUnit', 'Cut'];
  run_tables text[] := ARRAY[
    'RunEvent', 'MultiplierSet', 'Convexified', 'Schedule', 'SubsystemDispatch', 'InterchangeDispatch',
    'RenewableDispatch', 'ChannelDispatch', 'ThermalDispatch', 'ReservoirDispatch', 'HydroDispatch',
    'StudyVariation'];
  name text;
BEGIN
  FOREACH name IN ARRAY case_tables || run_tables || ARRAY['AuditEntry', 'RunStatusChange', 'Study'] LOOP
    EXECUTE format(
      'CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON %I EXECUTE FUNCTION refuse_change()',
      name);
  END LOOP;
  FOREACH name IN ARRAY case_tables LOOP
    EXECUTE format(
      'CREATE TRIGGER sealed AFTER INSERT ON %I REFERENCING NEW TABLE AS added
       EXECUTE FUNCTION refuse_if_revision_sealed()', name);
  END LOOP;
  FOREACH name IN ARRAY run_tables LOOP
    EXECUTE format(
      'CREATE TRIGGER sealed AFTER INSERT ON %I REFERENCING NEW TABLE AS added
       EXECUTE FUNCTION refuse_if_run_finished()', name);
  END LOOP;
END $$;

CREATE TRIGGER kept BEFORE DELETE OR TRUNCATE ON "Revision" EXECUTE FUNCTION refuse_change();
CREATE TRIGGER sealed BEFORE UPDATE ON "Revision"
  FOR EACH ROW WHEN (OLD.sealed) EXECUTE FUNCTION refuse_change();

CREATE TRIGGER kept BEFORE DELETE OR TRUNCATE ON "Run" EXECUTE FUNCTION refuse_change();
CREATE TRIGGER sealed BEFORE UPDATE ON "Run"
  FOR EACH ROW WHEN (
    OLD.status NOT IN ('QUEUED', 'RUNNING')
    OR (OLD."revisionId", OLD.settings, OLD.actor) IS DISTINCT FROM (NEW."revisionId", NEW.settings, NEW.actor)
  ) EXECUTE FUNCTION refuse_change();

CREATE FUNCTION announce_run_event() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_notify('cascata_run_events', NEW."runId");
  RETURN NULL;
END $$;

CREATE TRIGGER announce AFTER INSERT ON "RunEvent" FOR EACH ROW EXECUTE FUNCTION announce_run_event();

-- The lock makes numbers rise in commit order, so a reader that follows a cursor skips none.
-- Deferring it to the commit keeps it short and makes it the last lock taken, which rules out a deadlock.
CREATE FUNCTION record_status_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_advisory_xact_lock(hashtext('cascata run status'), 0);
  INSERT INTO "RunStatusChange" ("runId", status, "createdAt") VALUES (NEW.id, NEW.status, clock_timestamp());
  PERFORM pg_notify('cascata_run_status', NEW.id);
  RETURN NULL;
END $$;

CREATE CONSTRAINT TRIGGER record_first_status AFTER INSERT ON "Run" DEFERRABLE INITIALLY DEFERRED
  FOR EACH ROW EXECUTE FUNCTION record_status_change();
CREATE CONSTRAINT TRIGGER record_status AFTER UPDATE OF status ON "Run" DEFERRABLE INITIALLY DEFERRED
  FOR EACH ROW WHEN (OLD.status <> NEW.status) EXECUTE FUNCTION record_status_change();
