import { type ReactNode, useEffect } from "react";
import { Redirect, Route, Switch, useLocation } from "wouter";
import { watchChanges } from "../client/changes.ts";
import { AuditPage } from "../history/audit-page.tsx";
import { ComparePage } from "../history/compare-page.tsx";
import { RunsPage } from "../history/runs-page.tsx";
import { RunPage } from "../runs/run-page.tsx";
import { ScenarioPage } from "../scenarios/scenario-page.tsx";
import { ScenariosPage } from "../scenarios/scenarios-page.tsx";
import { StudiesPage } from "../studies/study-list.tsx";
import { StudyPage } from "../studies/study-page.tsx";
import { FaultBoundary } from "./fault-boundary.tsx";
import { NotFound } from "./not-found.tsx";
import { TopBar } from "./top-bar.tsx";

export function App(): ReactNode {
  const [path] = useLocation();
  useEffect(() => watchChanges(), []);
  useEffect(() => {
    scrollTo(0, 0);
  }, [path]);
  return (
    <>
      <TopBar />
      <main id="view" className="stack" tabIndex={-1}>
        <FaultBoundary path={path}>
          <Switch>
            <Route path="/" component={ScenariosPage} />
            <Route path="/scenarios">
              <Redirect to="/" replace />
            </Route>
            <Route path="/scenarios/:id/:tab?">
              {({ id, tab }) => <ScenarioPage key={id} id={id} tab={tab} />}
            </Route>
            <Route path="/runs" component={RunsPage} />
            <Route path="/runs/:id/:tab?">{({ id, tab }) => <RunPage key={id} id={id} tab={tab} />}</Route>
            <Route path="/studies" component={StudiesPage} />
            <Route path="/studies/:id">{({ id }) => <StudyPage key={id} id={id} />}</Route>
            <Route path="/compare" component={ComparePage} />
            <Route path="/audit" component={AuditPage} />
            <Route>
              <NotFound what="page" />
            </Route>
          </Switch>
        </FaultBoundary>
      </main>
    </>
  );
}
