import "reflect-metadata";
import { Arg, Field, type FieldOptions, registerEnumType } from "type-graphql";

// type-graphql's decorators, with the description as an argument that cannot be left out.

export type TypeThunk = NonNullable<Parameters<typeof Field>[0]>;
type FieldDecorator = ReturnType<typeof Field>;

export function Prop(type: TypeThunk, description: string, options: FieldOptions = {}): FieldDecorator {
  return Field(type, { description, ...options });
}

export function Maybe(type: TypeThunk, description: string, options: FieldOptions = {}): FieldDecorator {
  return Field(type, { description, nullable: true, ...options });
}

export function Param(
  name: string,
  type: TypeThunk,
  description: string,
  defaultValue?: unknown,
): ParameterDecorator {
  return Arg(name, type, { description, defaultValue }) as ParameterDecorator;
}

export function MaybeParam(name: string, type: TypeThunk, description: string): ParameterDecorator {
  return Arg(name, type, { description, nullable: true }) as ParameterDecorator;
}

/** A GraphQL enum of a string union. The compiler demands a description of each member. */
export function defineEnum<T extends string>(
  name: string,
  description: string,
  members: Record<T, string>,
): Record<T, T> {
  const entries = Object.entries<string>(members);
  const values = Object.fromEntries(entries.map(([member]) => [member, member]));
  const valuesConfig = Object.fromEntries(entries.map(([member, text]) => [member, { description: text }]));
  registerEnumType(values, { name, description, valuesConfig });
  return values as Record<T, T>;
}
