-- CreateEnum
CREATE TYPE "Role" AS ENUM ('VIEWER', 'OPERATOR', 'ADMIN');

-- CreateEnum
CREATE TYPE "RunStatus" AS ENUM ('QUEUED', 'RUNNING', 'SUCCEEDED', 'INFEASIBLE', 'FAILED', 'CANCELLED');

-- CreateEnum
CREATE TYPE "RunEventKind" AS ENUM ('STARTED', 'ITERATION', 'FINISHED');

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "role" "Role" NOT NULL,
    "hash" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "revokedAt" TIMESTAMPTZ(3),

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "AuditEntry" (
    "number" SERIAL NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "actor" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "scenarioId" TEXT,
    "revisionId" TEXT,
    "runId" TEXT,
    "studyId" TEXT,

    CONSTRAINT "AuditEntry_pkey" PRIMARY KEY ("number")
);

-- CreateTable
CREATE TABLE "Scenario" (
    "id" TEXT NOT NULL,
    "number" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "tags" TEXT[],
    "headNumber" INTEGER NOT NULL,
    "createdBy" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Scenario_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Revision" (
    "id" TEXT NOT NULL,
    "scenarioId" TEXT NOT NULL,
    "number" INTEGER,
    "parentId" TEXT,
    "sourceRunId" TEXT,
    "author" TEXT NOT NULL,
    "message" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "contentHash" TEXT NOT NULL,
    "warnings" JSONB NOT NULL,
    "sealed" BOOLEAN NOT NULL DEFAULT false,
    "schemaUrl" TEXT,
    "name" TEXT NOT NULL,
    "description" TEXT,
    "currency" TEXT,
    "periods" INTEGER NOT NULL,
    "periodMinutes" DOUBLE PRECISION NOT NULL,
    "start" TEXT,
    "emptyLists" TEXT[],

    CONSTRAINT "Revision_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Subsystem" (
    "revisionId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "demandMw" DOUBLE PRECISION[],
    "deficitCost" DOUBLE PRECISION,
    "listed" TEXT[],

    CONSTRAINT "Subsystem_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "Interchange" (
    "revisionId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "from" TEXT NOT NULL,
    "to" TEXT NOT NULL,
    "maxMw" DOUBLE PRECISION[],
    "listed" TEXT[],

    CONSTRAINT "Interchange_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "Renewable" (
    "revisionId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "subsystem" TEXT NOT NULL,
    "maxMw" DOUBLE PRECISION[],
    "minMw" DOUBLE PRECISION[],
    "listed" TEXT[],

    CONSTRAINT "Renewable_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "SpinningReserve" (
    "revisionId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "requirementMw" DOUBLE PRECISION[],
    "subsystems" TEXT[],
    "listed" TEXT[],

    CONSTRAINT "SpinningReserve_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "Reservoir" (
    "revisionId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "minVolumeHm3" DOUBLE PRECISION[],
    "maxVolumeHm3" DOUBLE PRECISION[],
    "initialVolumeHm3" DOUBLE PRECISION NOT NULL,
    "inflowM3s" DOUBLE PRECISION[],
    "maxSpillM3s" DOUBLE PRECISION,
    "minOutflowM3s" DOUBLE PRECISION[],
    "maxOutflowM3s" DOUBLE PRECISION[],
    "downstream" TEXT,
    "travelHours" DOUBLE PRECISION,
    "pastOutflowM3s" DOUBLE PRECISION[],
    "subsystem" TEXT,
    "forebayM" DOUBLE PRECISION,
    "tailraceM" DOUBLE PRECISION[],
    "spillRaisesTailrace" BOOLEAN,
    "sharedLoss" DOUBLE PRECISION,
    "reserveMw" DOUBLE PRECISION[],
    "listed" TEXT[],

    CONSTRAINT "Reservoir_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "UnitGroup" (
    "revisionId" TEXT NOT NULL,
    "reservoirPosition" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "count" INTEGER NOT NULL,
    "availableCount" DOUBLE PRECISION[],
    "zoneMinMw" DOUBLE PRECISION[],
    "zoneMaxMw" DOUBLE PRECISION[],
    "minFlowM3s" DOUBLE PRECISION,
    "maxFlowM3s" DOUBLE PRECISION NOT NULL,
    "penstockLoss" DOUBLE PRECISION,
    "efficiency" DOUBLE PRECISION[],
    "listed" TEXT[],

    CONSTRAINT "UnitGroup_pkey" PRIMARY KEY ("revisionId","reservoirPosition","position")
);

-- CreateTable
CREATE TABLE "Channel" (
    "revisionId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "from" TEXT NOT NULL,
    "to" TEXT NOT NULL,
    "maxM3s" DOUBLE PRECISION[],
    "travelHours" DOUBLE PRECISION,
    "pastFlowM3s" DOUBLE PRECISION[],
    "pumpSubsystem" TEXT,
    "pumpMwPerM3s" DOUBLE PRECISION,
    "listed" TEXT[],

    CONSTRAINT "Channel_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "ThermalUnit" (
    "revisionId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "subsystem" TEXT NOT NULL,
    "minMw" DOUBLE PRECISION NOT NULL,
    "maxMw" DOUBLE PRECISION NOT NULL,
    "costPolynomial" DOUBLE PRECISION[],
    "costPointMw" DOUBLE PRECISION[],
    "costPointCost" DOUBLE PRECISION[],
    "hasStartCost" BOOLEAN NOT NULL,
    "startFixed" DOUBLE PRECISION,
    "startCold" DOUBLE PRECISION,
    "startCoolingHours" DOUBLE PRECISION,
    "startStepAfterHours" DOUBLE PRECISION[],
    "startStepCost" DOUBLE PRECISION[],
    "minUpHours" DOUBLE PRECISION,
    "minDownHours" DOUBLE PRECISION,
    "rampUpMwPerHour" DOUBLE PRECISION,
    "rampDownMwPerHour" DOUBLE PRECISION,
    "startupLimitMw" DOUBLE PRECISION,
    "shutdownLimitMw" DOUBLE PRECISION,
    "startupTrajectoryMw" DOUBLE PRECISION[],
    "shutdownTrajectoryMw" DOUBLE PRECISION[],
    "reserveMw" DOUBLE PRECISION[],
    "available" DOUBLE PRECISION[],
    "mustRun" BOOLEAN,
    "initialOn" BOOLEAN NOT NULL,
    "initialHours" DOUBLE PRECISION NOT NULL,
    "initialMw" DOUBLE PRECISION NOT NULL,
    "initialTrajectory" TEXT,
    "initialPeriodsDone" INTEGER,
    "listed" TEXT[],

    CONSTRAINT "ThermalUnit_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "Cut" (
    "revisionId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "constant" DOUBLE PRECISION NOT NULL,
    "reservoirs" TEXT[],
    "waterValues" DOUBLE PRECISION[],

    CONSTRAINT "Cut_pkey" PRIMARY KEY ("revisionId","position")
);

-- CreateTable
CREATE TABLE "Run" (
    "id" TEXT NOT NULL,
    "number" SERIAL NOT NULL,
    "scenarioId" TEXT NOT NULL,
    "revisionId" TEXT NOT NULL,
    "actor" TEXT NOT NULL,
    "tags" TEXT[],
    "settings" JSONB NOT NULL,
    "solverVersion" TEXT NOT NULL,
    "startFromRunId" TEXT,
    "replayOfId" TEXT,
    "idempotencyKey" TEXT,
    "requestHash" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "startedAt" TIMESTAMPTZ(3),
    "finishedAt" TIMESTAMPTZ(3),
    "status" "RunStatus" NOT NULL DEFAULT 'QUEUED',
    "attempt" INTEGER NOT NULL DEFAULT 0,
    "lostAttempts" INTEGER NOT NULL DEFAULT 0,
    "workerId" TEXT,
    "heartbeatAt" TIMESTAMPTZ(3),
    "cancelRequested" BOOLEAN NOT NULL DEFAULT false,
    "lastSequence" INTEGER NOT NULL DEFAULT 0,
    "stopReason" TEXT,
    "message" TEXT,
    "lowerBound" DOUBLE PRECISION,
    "elapsedSeconds" DOUBLE PRECISION,
    "conflicts" JSONB NOT NULL DEFAULT '[]',
    "stages" JSONB NOT NULL DEFAULT '[]',
    "families" JSONB NOT NULL DEFAULT '[]',

    CONSTRAINT "Run_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "RunEvent" (
    "runId" TEXT NOT NULL,
    "sequence" INTEGER NOT NULL,
    "kind" "RunEventKind" NOT NULL,
    "attempt" INTEGER NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "stage" TEXT,
    "iteration" INTEGER,
    "step" TEXT,
    "elapsedSeconds" DOUBLE PRECISION,
    "dualValue" DOUBLE PRECISION,
    "subgradientNorm" DOUBLE PRECISION,
    "lowerBound" DOUBLE PRECISION,
    "bestCost" DOUBLE PRECISION,
    "maxMismatch" DOUBLE PRECISION,
    "penalty" DOUBLE PRECISION,
    "multiplierKinds" TEXT[],

    CONSTRAINT "RunEvent_pkey" PRIMARY KEY ("runId","sequence")
);

-- CreateTable
CREATE TABLE "MultiplierSet" (
    "runId" TEXT NOT NULL,
    "sequence" INTEGER NOT NULL,
    "kind" TEXT NOT NULL,
    "names" JSONB NOT NULL,
    "values" BYTEA NOT NULL,

    CONSTRAINT "MultiplierSet_pkey" PRIMARY KEY ("runId","sequence","kind")
);

-- CreateTable
CREATE TABLE "RunStatusChange" (
    "number" SERIAL NOT NULL,
    "runId" TEXT NOT NULL,
    "status" "RunStatus" NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "RunStatusChange_pkey" PRIMARY KEY ("number")
);

-- CreateTable
CREATE TABLE "Convexified" (
    "runId" TEXT NOT NULL,
    "solution" JSONB NOT NULL,

    CONSTRAINT "Convexified_pkey" PRIMARY KEY ("runId")
);

-- CreateTable
CREATE TABLE "Schedule" (
    "runId" TEXT NOT NULL,
    "totalCost" DOUBLE PRECISION NOT NULL,
    "fuelCost" DOUBLE PRECISION NOT NULL,
    "startupCost" DOUBLE PRECISION NOT NULL,
    "deficitCost" DOUBLE PRECISION NOT NULL,
    "futureCost" DOUBLE PRECISION NOT NULL,
    "operatingCost" DOUBLE PRECISION NOT NULL,
    "lowerBound" DOUBLE PRECISION NOT NULL,
    "gap" DOUBLE PRECISION NOT NULL,
    "contentHash" TEXT NOT NULL,

    CONSTRAINT "Schedule_pkey" PRIMARY KEY ("runId")
);

-- CreateTable
CREATE TABLE "SubsystemDispatch" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "deficitMw" DOUBLE PRECISION[],
    "marginalCost" DOUBLE PRECISION[],

    CONSTRAINT "SubsystemDispatch_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "InterchangeDispatch" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "from" TEXT NOT NULL,
    "to" TEXT NOT NULL,
    "mw" DOUBLE PRECISION[],

    CONSTRAINT "InterchangeDispatch_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "RenewableDispatch" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "mw" DOUBLE PRECISION[],

    CONSTRAINT "RenewableDispatch_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "ChannelDispatch" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "flowM3s" DOUBLE PRECISION[],

    CONSTRAINT "ChannelDispatch_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "ThermalDispatch" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "state" TEXT[],
    "mw" DOUBLE PRECISION[],

    CONSTRAINT "ThermalDispatch_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "ReservoirDispatch" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "volumeHm3" DOUBLE PRECISION[],
    "spillM3s" DOUBLE PRECISION[],
    "waterValue" DOUBLE PRECISION[],
    "unitGroups" TEXT[],

    CONSTRAINT "ReservoirDispatch_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "HydroDispatch" (
    "runId" TEXT NOT NULL,
    "reservoir" TEXT NOT NULL,
    "unitGroup" TEXT NOT NULL,
    "unit" INTEGER NOT NULL,
    "on" BOOLEAN[],
    "flowM3s" DOUBLE PRECISION[],
    "mw" DOUBLE PRECISION[],

    CONSTRAINT "HydroDispatch_pkey" PRIMARY KEY ("runId","reservoir","unitGroup","unit")
);

-- CreateTable
CREATE TABLE "Study" (
    "id" TEXT NOT NULL,
    "number" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "revisionId" TEXT NOT NULL,
    "actor" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Study_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "StudyVariation" (
    "studyId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "runId" TEXT NOT NULL,

    CONSTRAINT "StudyVariation_pkey" PRIMARY KEY ("studyId","position")
);

-- CreateIndex
CREATE UNIQUE INDEX "ApiKey_name_key" ON "ApiKey"("name");

-- CreateIndex
CREATE UNIQUE INDEX "ApiKey_hash_key" ON "ApiKey"("hash");

-- CreateIndex
CREATE INDEX "AuditEntry_actor_number_idx" ON "AuditEntry"("actor", "number");

-- CreateIndex
CREATE INDEX "AuditEntry_action_number_idx" ON "AuditEntry"("action", "number");

-- CreateIndex
CREATE INDEX "AuditEntry_scenarioId_number_idx" ON "AuditEntry"("scenarioId", "number");

-- CreateIndex
CREATE INDEX "AuditEntry_runId_number_idx" ON "AuditEntry"("runId", "number");

-- CreateIndex
CREATE UNIQUE INDEX "Scenario_number_key" ON "Scenario"("number");

-- CreateIndex
CREATE INDEX "Scenario_tags_idx" ON "Scenario" USING GIN ("tags");

-- CreateIndex
CREATE UNIQUE INDEX "Revision_scenarioId_number_key" ON "Revision"("scenarioId", "number");

-- CreateIndex
CREATE UNIQUE INDEX "Run_number_key" ON "Run"("number");

-- CreateIndex
CREATE UNIQUE INDEX "Run_idempotencyKey_key" ON "Run"("idempotencyKey");

-- CreateIndex
CREATE INDEX "Run_scenarioId_number_idx" ON "Run"("scenarioId", "number");

-- CreateIndex
CREATE INDEX "Run_status_number_idx" ON "Run"("status", "number");

-- CreateIndex
CREATE INDEX "Run_actor_number_idx" ON "Run"("actor", "number");

-- CreateIndex
CREATE INDEX "Run_createdAt_idx" ON "Run"("createdAt");

-- CreateIndex
CREATE INDEX "Run_tags_idx" ON "Run" USING GIN ("tags");

-- CreateIndex
CREATE UNIQUE INDEX "Study_number_key" ON "Study"("number");

-- CreateIndex
CREATE UNIQUE INDEX "StudyVariation_runId_key" ON "StudyVariation"("runId");

-- AddForeignKey
ALTER TABLE "Revision" ADD CONSTRAINT "Revision_scenarioId_fkey" FOREIGN KEY ("scenarioId") REFERENCES "Scenario"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Subsystem" ADD CONSTRAINT "Subsystem_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Interchange" ADD CONSTRAINT "Interchange_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Renewable" ADD CONSTRAINT "Renewable_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SpinningReserve" ADD CONSTRAINT "SpinningReserve_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Reservoir" ADD CONSTRAINT "Reservoir_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "UnitGroup" ADD CONSTRAINT "UnitGroup_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Channel" ADD CONSTRAINT "Channel_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ThermalUnit" ADD CONSTRAINT "ThermalUnit_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Cut" ADD CONSTRAINT "Cut_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_scenarioId_fkey" FOREIGN KEY ("scenarioId") REFERENCES "Scenario"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RunEvent" ADD CONSTRAINT "RunEvent_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "MultiplierSet" ADD CONSTRAINT "MultiplierSet_runId_sequence_fkey" FOREIGN KEY ("runId", "sequence") REFERENCES "RunEvent"("runId", "sequence") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RunStatusChange" ADD CONSTRAINT "RunStatusChange_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Convexified" ADD CONSTRAINT "Convexified_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Schedule" ADD CONSTRAINT "Schedule_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SubsystemDispatch" ADD CONSTRAINT "SubsystemDispatch_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Schedule"("runId") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "InterchangeDispatch" ADD CONSTRAINT "InterchangeDispatch_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Schedule"("runId") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RenewableDispatch" ADD CONSTRAINT "RenewableDispatch_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Schedule"("runId") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ChannelDispatch" ADD CONSTRAINT "ChannelDispatch_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Schedule"("runId") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ThermalDispatch" ADD CONSTRAINT "ThermalDispatch_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Schedule"("runId") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ReservoirDispatch" ADD CONSTRAINT "ReservoirDispatch_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Schedule"("runId") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "HydroDispatch" ADD CONSTRAINT "HydroDispatch_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Schedule"("runId") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Study" ADD CONSTRAINT "Study_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "StudyVariation" ADD CONSTRAINT "StudyVariation_studyId_fkey" FOREIGN KEY ("studyId") REFERENCES "Study"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "StudyVariation" ADD CONSTRAINT "StudyVariation_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
