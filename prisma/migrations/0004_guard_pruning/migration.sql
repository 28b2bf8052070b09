-- Guards the new tables as their kin are guarded, and makes two exceptions to immutable history: a finished run's
-- tags may change, and the bulk of a run that is marked as pruned may be deleted.

CREATE FUNCTION refuse_unless_run_pruned() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM "Run" WHERE id IN (SELECT "runId" FROM removed) AND "prunedAt" IS NULL) THEN
    RAISE EXCEPTION 'DELETE on % is refused: a run that is not pruned is immutable', TG_TABLE_NAME
      USING ERRCODE = 'integrity_constraint_violation';
  END IF;
  RETURN NULL;
END $$;

DO $$
DECLARE
  new_bulk_tables text[] := ARRAY['StorageDispatch', 'ContractDispatch', 'LimitDispatch'];
  old_bulk_tables text[] := ARRAY[
    'MultiplierSet', 'Convexified', 'SubsystemDispatch', 'InterchangeDispatch', 'RenewableDispatch',
    'ChannelDispatch', 'ThermalDispatch', 'ReservoirDispatch', 'HydroDispatch'];
  name text;
BEGIN
  FOREACH name IN ARRAY ARRAY['Storage', 'Contract', 'Limit'] LOOP
    EXECUTE format(
      'CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON %I EXECUTE FUNCTION refuse_change()',
      name);
    EXECUTE format(
      'CREATE TRIGGER sealed AFTER INSERT ON %I REFERENCING NEW TABLE AS added
       EXECUTE FUNCTION refuse_if_revision_sealed()', name);
  END LOOP;
  FOREACH name IN ARRAY new_bulk_tables LOOP
    EXECUTE format(
      'CREATE TRIGGER sealed AFTER INSERT ON %I REFERENCING NEW TABLE AS added
       EXECUTE FUNCTION refuse_if_run_finished()', name);
  END LOOP;
  FOREACH name IN ARRAY old_bulk_tables LOOP
    EXECUTE format('DROP TRIGGER append_only ON %I', name);
  END LOOP;
  FOREACH name IN ARRAY old_bulk_tables || new_bulk_tables LOOP
    EXECUTE format(
      'CREATE TRIGGER append_only BEFORE UPDATE OR TRUNCATE ON %I EXECUTE FUNCTION refuse_change()', name);
    EXECUTE format(
      'CREATE TRIGGER kept AFTER DELETE ON %I REFERENCING OLD TABLE AS removed
       EXECUTE FUNCTION refuse_unless_run_pruned()', name);
  END LOOP;
END $$;

-- Rows are compared in binary, which no setting for the output of numbers can blur.
CREATE FUNCTION refuse_unless_filing() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  filed record := OLD;
BEGIN
  filed.tags := NEW.tags;
  filed."prunedAt" := coalesce(OLD."prunedAt", NEW."prunedAt");
  IF NEW *= OLD OR NEW *<> filed THEN
    RAISE EXCEPTION 'UPDATE on Run is refused: but for its tags, a finished run is immutable'
      USING ERRCODE = 'integrity_constraint_violation';
  END IF;
  RETURN NEW;
END $$;

DROP TRIGGER sealed ON "Run";
CREATE TRIGGER sealed BEFORE UPDATE ON "Run"
  FOR EACH ROW WHEN (OLD.status NOT IN ('QUEUED', 'RUNNING')) EXECUTE FUNCTION refuse_unless_filing();
CREATE TRIGGER pinned BEFORE UPDATE ON "Run"
  FOR EACH ROW WHEN (
    (OLD."revisionId", OLD.settings, OLD.actor) IS DISTINCT FROM (NEW."revisionId", NEW.settings, NEW.actor)
    OR (OLD.status IN ('QUEUED', 'RUNNING') AND NEW."prunedAt" IS NOT NULL)
  ) EXECUTE FUNCTION refuse_change();
