#!/bin/sh
# One subscription, seen through all three APIs with nothing but curl. Start the emulator, then run this.
set -eu
URL=${RECEIVEPAY_URL:-http://127.0.0.1:8080}
API_ID=tour-$$
KEY=tour-secret-$$

step() { printf '\n== %s\n' "$1"; }
legacy() {
  curl -sS "$URL/api" -d "<request>
    <authentication><api_id>$API_ID</api_id><secret_key>$KEY</secret_key></authentication>
    <type>$1</type>$2
  </request>"
}

step 'Make an account whose clock stands still'
CREATED=$(curl -fsS "$URL/_emulator/accounts" -d "{\"now\": \"2030-01-15\", \"api_id\": \"$API_ID\", \"secret_key\": \"$KEY\"}")
echo "$CREATED"
ACCOUNT=$URL/_emulator/accounts/$(echo "$CREATED" | sed 's/.*"client_id":\([0-9]*\).*/\1/')

step 'Subscribe a customer: 2.99 now, then 9.99 every 30 days'
legacy Recur '
  <amount>2.99</amount>
  <credit_card>
    <card_num>4242424242424242</card_num><name>Ada Tester</name><exp_month>12</exp_month><exp_year>35</exp_year>
  </credit_card>
  <recur><interval>30</interval><amount>9.99</amount></recur>'

step 'Let a month pass, and find the second charge'
curl -fsS "$ACCOUNT/clock" -d '{"days": 30}'
legacy GetLatestCharge '<customer_id>1000</customer_id>'

step 'The modern API has the same subscription'
curl -fsS -u "$KEY:" "$URL/v1/recurring/charges?reference=1000"

step 'Have the next payment declined, which ends the subscription'
curl -fsS "$ACCOUNT/faults" -d '{"kind": "decline", "recurring_id": 1000}'
curl -fsS "$ACCOUNT/clock" -d '{"days": 30}'
legacy GetRecurring '<recurring_id>1000</recurring_id>' | grep '<status>'

step 'Make a mistake, and ask the journal why it was one'
legacy UpdateRecurring '<recurring_id>1000</recurring_id><amount>ten</amount>'
curl -fsS "$ACCOUNT/requests?order=newest&limit=1"

step 'Delete the account'
curl -fsS -X DELETE "$ACCOUNT"
