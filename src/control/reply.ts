// The parts that the control API's reply schemas share. A schema with `.meta({ id })` is named in the OpenAPI document.
import { z } from 'zod';

export const count = z.int().min(0);
export const dayText = z.iso.date();
export const timeText = z.iso.datetime();
export const moneyText = z.string().regex(/^-?\d+\.\d\d$/);

export const listReply = <Item extends z.ZodType>(item: Item) =>
  z.strictObject({ results: z.array(item), total: count });
