-- AlterTable
ALTER TABLE "Channel" ADD COLUMN     "pumpBus" TEXT;

-- AlterTable
ALTER TABLE "Contract" ADD COLUMN     "bus" TEXT;

-- AlterTable
ALTER TABLE "Renewable" ADD COLUMN     "bus" TEXT;

-- AlterTable
ALTER TABLE "Reservoir" ADD COLUMN     "buses" JSONB;

-- AlterTable
ALTER TABLE "Revision" ADD COLUMN     "busCount" INTEGER,
ADD COLUMN     "busesId" TEXT,
ADD COLUMN     "lineCount" INTEGER,
ADD COLUMN     "linesId" TEXT,
ADD COLUMN     "linksId" TEXT,
ADD COLUMN     "overloadCost" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "Storage" ADD COLUMN     "bus" TEXT;

-- AlterTable
ALTER TABLE "ThermalUnit" ADD COLUMN     "bus" TEXT;

-- CreateTable
CREATE TABLE "GridList" (
    "id" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "items" JSON NOT NULL,

    CONSTRAINT "GridList_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "GridDispatch" (
    "runId" TEXT NOT NULL,
    "grid" JSON NOT NULL,

    CONSTRAINT "GridDispatch_pkey" PRIMARY KEY ("runId")
);

-- CreateIndex
CREATE INDEX "GridList_hash_idx" ON "GridList"("hash");

-- AddForeignKey
ALTER TABLE "GridDispatch" ADD CONSTRAINT "GridDispatch_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Schedule"("runId") ON DELETE RESTRICT ON UPDATE CASCADE;

-- The new tables are guarded as their kin are.
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON "GridList" EXECUTE FUNCTION refuse_change();

CREATE TRIGGER append_only BEFORE UPDATE OR TRUNCATE ON "GridDispatch" EXECUTE FUNCTION refuse_change();
CREATE TRIGGER sealed AFTER INSERT ON "GridDispatch" REFERENCING NEW TABLE AS added
  EXECUTE FUNCTION refuse_if_run_finished();
CREATE TRIGGER kept AFTER DELETE ON "GridDispatch" REFERENCING OLD TABLE AS removed
  EXECUTE FUNCTION refuse_unless_run_pruned();
