/** A quantity that is free between bounds, at a linear cost. The others are set by subproblems. */
export interface Variable {
  quantity: number;
  cost: number;
  lower: number;
  upper: number;
}

/** Σ coefficient · quantity. */
export type Terms = [quantity: number, coefficient: number][];

/** Numbers all that items offer to rules. A series takes one number a period, and goes by that of period 0. */
export class Quantities {
  /** By quantity: about how many MW one unit of it stands for. Rows are scaled by it. */
  readonly sizes: number[] = [];
  readonly variables: Variable[] = [];
  private readonly variableAt: (Variable | undefined)[] = [];

  constructor(private readonly periods: number) {}

  get count(): number {
    return this.sizes.length;
  }

  addSeries(size = 1): number {
    for (let t = 0; t < this.periods; t++) this.variableAt[this.sizes.push(size) - 1] = undefined;
    return this.sizes.length - this.periods;
  }

  addVariable({ cost = 0, lower = 0, upper = 0 }: Partial<Variable>): number {
    const variable = { quantity: this.sizes.push(1) - 1, cost, lower, upper };
    this.variables.push(variable);
    this.variableAt.push(variable);
    return variable.quantity;
  }

  addVariables(variableAt: (period: number) => Partial<Variable>): number {
    for (let t = 0; t < this.periods; t++) this.addVariable(variableAt(t));
    return this.count - this.periods;
  }

  variable(quantity: number): Variable | undefined {
    return this.variableAt[quantity];
  }
}
