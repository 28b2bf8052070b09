import { Component, type ReactNode } from "react";
import { Notice } from "../ui/states.tsx";

interface Props {
  /** Going elsewhere clears the fault. */
  path: string;
  children: ReactNode;
}

/** Keeps a fault in one view from blanking the page. */
export class FaultBoundary extends Component<Props, { fault?: Error }> {
  override state: { fault?: Error } = {};

  static getDerivedStateFromError(fault: Error): { fault: Error } {
    return { fault };
  }

  override componentDidUpdate({ path }: Props): void {
    if (path !== this.props.path && this.state.fault) this.setState({ fault: undefined });
  }

  override render(): ReactNode {
    const { fault } = this.state;
    if (!fault) return this.props.children;
    return (
      <Notice tone="bad" title="This view could not be drawn.">
        {fault.message}{" "}
        <button type="button" onClick={() => location.reload()}>
          Reload
        </button>
      </Notice>
    );
  }
}
