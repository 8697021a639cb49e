// A fault in one window's body stays in that window, so that the others and their unsaved work can still be reached.
import { Component, type ReactNode } from 'react';
import { messageOf } from '../../preload/contract/rpc.ts';

export class Contained extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError = (error: unknown) => ({ failure: messageOf(error) });

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children;
    return (
      <p className="empty">
        This window failed: {this.state.failure}
        <button type="button" onClick={() => this.setState({ failure: undefined })}>
          Try again
        </button>
      </p>
    );
  }
}
