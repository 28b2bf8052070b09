-- AlterTable
ALTER TABLE "Channel" ADD COLUMN     "pumpReversibleWith" TEXT;

-- AlterTable
ALTER TABLE "Reservoir" ADD COLUMN     "forebayCurveM" DOUBLE PRECISION[] DEFAULT ARRAY[]::DOUBLE PRECISION[],
ADD COLUMN     "tailracePieces" JSONB;

-- AlterTable
ALTER TABLE "Revision" ADD COLUMN     "durationsMinutes" JSONB,
ADD COLUMN     "importNotes" JSONB NOT NULL DEFAULT '[]',
ADD COLUMN     "labels" JSONB,
ADD COLUMN     "valueTravellingWater" BOOLEAN;

-- AlterTable
ALTER TABLE "Run" ADD COLUMN     "prunedAt" TIMESTAMPTZ(3),
ADD COLUMN     "warnings" JSONB NOT NULL DEFAULT '[]';

-- AlterTable
ALTER TABLE "RunEvent" ADD COLUMN     "gap" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "Schedule" ADD COLUMN     "contractsCost" DOUBLE PRECISION,
ADD COLUMN     "optionalLists" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "penaltyCost" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "ThermalUnit" ADD COLUMN     "availableMw" DOUBLE PRECISION[] DEFAULT ARRAY[]::DOUBLE PRECISION[],
ADD COLUMN     "configurationOf" TEXT,
ADD COLUMN     "costFactor" DOUBLE PRECISION[] DEFAULT ARRAY[]::DOUBLE PRECISION[],
ADD COLUMN     "forcedOutage" DOUBLE PRECISION[] DEFAULT ARRAY[]::DOUBLE PRECISION[],
ADD COLUMN     "stopCost" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "UnitGroup" ADD COLUMN     "initialOnCount" INTEGER,
ADD COLUMN     "startCost" DOUBLE PRECISION;

-- CreateTable
CREATE TABLE "Storage" (
    "revisionId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "subsystem" TEXT NOT NULL,
    "maxChargeMw" DOUBLE PRECISION[],
    "maxDischargeMw" DOUBLE PRECISION[],
    "initialMwh" DOUBLE PRECISION NOT NULL,
    "minMwh" DOUBLE PRECISION[],
    "maxMwh" DOUBLE PRECISION[],
    "chargeEfficiency" DOUBLE PRECISION,
    "dischargeEfficiency" DOUBLE PRECISION,
    "listed" TEXT[],

    CONSTRAINT "Storage_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "Contract" (
    "revisionId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "subsystem" TEXT NOT NULL,
    "minMw" DOUBLE PRECISION[],
    "maxMw" DOUBLE PRECISION[],
    "price" DOUBLE PRECISION[],
    "listed" TEXT[],

    CONSTRAINT "Contract_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "Limit" (
    "revisionId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "terms" JSONB NOT NULL,
    "min" DOUBLE PRECISION[],
    "max" DOUBLE PRECISION[],
    "on" TEXT,
    "firstPeriod" INTEGER,
    "lastPeriod" INTEGER,
    "initial" DOUBLE PRECISION,
    "penalty" DOUBLE PRECISION,
    "listed" TEXT[],

    CONSTRAINT "Limit_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "StorageDispatch" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "mw" DOUBLE PRECISION[],
    "storedMwh" DOUBLE PRECISION[],

    CONSTRAINT "StorageDispatch_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "ContractDispatch" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "mw" DOUBLE PRECISION[],

    CONSTRAINT "ContractDispatch_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "LimitDispatch" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "value" DOUBLE PRECISION[],
    "price" DOUBLE PRECISION[],

    CONSTRAINT "LimitDispatch_pkey" PRIMARY KEY ("runId","position")
);

-- AddForeignKey
ALTER TABLE "Storage" ADD CONSTRAINT "Storage_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Contract" ADD CONSTRAINT "Contract_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Limit" ADD CONSTRAINT "Limit_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "StorageDispatch" ADD CONSTRAINT "StorageDispatch_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Schedule"("runId") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ContractDispatch" ADD CONSTRAINT "ContractDispatch_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Schedule"("runId") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "LimitDispatch" ADD CONSTRAINT "LimitDispatch_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Schedule"("runId") ON DELETE RESTRICT ON UPDATE CASCADE;
