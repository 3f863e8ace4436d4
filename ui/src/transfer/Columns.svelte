<!-- @component Matching the columns of her own spreadsheet. -->
<script lang="ts">
  import type { Field } from "../lib/types";

  interface Props {
    headers: string[];
    fields: (Field | null)[];
    rows: string[][];
    ondone: (columns: Record<string, Field>) => void;
  }

  const { headers, fields, rows, ondone }: Props = $props();
  const FIELDS: Record<Field, string> = {
    note: "A note",
    name: "Full name",
    first_name: "First name",
    middle_name: "Middle name",
    last_name: "Last name",
    phone: "Phone number",
    email: "Email address",
    handle: "Handle",
    date: "Date",
    time: "Time",
    from: "Sender",
    to: "Recipient",
    direction: "Sent or received",
    subject: "Subject",
    text: "Message or post text",
    kind: "Message or post",
    id: "Record id",
    skip: "Leave out",
  };

  function onsubmit(event: SubmitEvent & { currentTarget: HTMLFormElement }): void {
    event.preventDefault();
    const chosen = new FormData(event.currentTarget).getAll("field") as Field[];
    ondone(Object.fromEntries(headers.map((header, n) => [header, chosen[n] ?? "note"])));
  }
</script>

<form class="stack" {onsubmit}>
  <p>What does each column hold?</p>
  {#each headers as header, n (n)}
    <label class="row">
      <span class="grow">
        {header}
        <small>
          {rows
            .map((row) => row[n])
            .filter(Boolean)
            .join(" · ")
            .slice(0, 120)}
        </small>
      </span>
      <select name="field">
        {#each Object.entries(FIELDS) as [field, label] (field)}<option
            value={field}
            selected={field === (fields[n] ?? "note")}
          >
            {label}
          </option>{/each}
      </select>
    </label>
  {/each}
  <div class="row"><button>Read it</button></div>
</form>
