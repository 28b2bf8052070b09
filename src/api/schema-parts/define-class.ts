import { type ClassType, type FieldOptions, InputType } from "type-graphql";
import { Prop, type TypeThunk } from "./decorators.ts";

export type FieldSpec = [type: TypeThunk, description: string, options?: FieldOptions];

/** An input type from a table of fields, for families of types that differ only in their members. */
export function defineInput(name: string, description: string, fields: Record<string, FieldSpec>): ClassType {
  @InputType(name, { description })
  class Input {}
  for (const [key, spec] of Object.entries(fields)) Prop(...spec)(Input.prototype, key);
  return Input;
}

export function addGetter<T extends object>(
  type: ClassType<T>,
  key: string,
  spec: FieldSpec,
  read: (self: T) => unknown,
): void {
  Object.defineProperty(type.prototype, key, {
    get(this: T) {
      return read(this);
    },
  });
  Prop(...spec)(type.prototype, key);
}

/** `params` decorate the method's arguments in order. */
export function addMethod<T extends object>(
  type: ClassType<T>,
  key: string,
  spec: FieldSpec,
  params: ParameterDecorator[],
  call: (self: T, ...args: never[]) => unknown,
): void {
  const descriptor = {
    value(this: T, ...args: never[]): unknown {
      return call(this, ...args);
    },
  };
  Object.defineProperty(type.prototype, key, descriptor);
  params.forEach((decorate, index) => decorate(type.prototype, key, index));
  Prop(...spec)(type.prototype, key, descriptor);
}
