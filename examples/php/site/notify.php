<?php

// The code under test: the site's notification handler. It keeps the members in the JSON file that MEMBERS_FILE names.

declare(strict_types=1);

require __DIR__ . '/Billing.php';

$field = fn (string $name): string => is_string($_POST[$name] ?? null) ? $_POST[$name] : '';

if ($field('client_id') !== Billing::CLIENT_ID || !hash_equals(Billing::SECRET_KEY, $field('secret_key'))) {
    http_response_code(403);
    exit;
}

$members = json_decode(file_get_contents(getenv('MEMBERS_FILE')), true);
$id = $field('recurring_id');

switch ($field('action')) {
    case 'new_recurring':
        $members[$id] ??= ['active' => true, 'charges' => []];
        break;
    case 'recurring_charge':
        // A notification may come twice.
        if (!in_array($field('charge_id'), $members[$id]['charges'], true)) {
            $members[$id]['charges'][] = $field('charge_id');
        }
        break;
    case 'recurring_fail':
    case 'recurring_cancel':
    case 'recurring_expire':
        $members[$id]['active'] = false;
}

file_put_contents(getenv('MEMBERS_FILE'), json_encode($members));
