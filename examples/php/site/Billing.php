<?php

declare(strict_types=1);

/** The code under test: a membership site's billing client, which posts forms and reads XML. */
final class Billing
{
    public const CLIENT_ID = '4711';
    public const API_ID = 'members';
    public const SECRET_KEY = 'members-secret';
    private const PLAN_ID = 12;
    private const PRICE = '9.99';

    /** The URL is all that a test has to change. */
    public function __construct(private string $apiUrl, private string $notificationUrl)
    {
    }

    /** Returns the recurring_id, or null if the card was declined. */
    public function join(array $card, ?string $coupon = null): ?int
    {
        $reply = $this->call('Recur', [
            'amount' => self::PRICE,
            'credit_card' => $card,
            'coupon' => $coupon,
            'recur' => ['plan_id' => self::PLAN_ID, 'notification_url' => $this->notificationUrl],
        ]);
        return (string) $reply->response_code === '100' ? (int) $reply->recurring_id : null;
    }

    public function leave(int $recurringId): void
    {
        $this->call('CancelRecurring', ['recurring_id' => $recurringId]);
    }

    /** The amounts paid, oldest first. */
    public function receipts(int $recurringId): array
    {
        $filters = ['recurring_id' => $recurringId, 'status' => 'ok', 'sort' => 'date', 'sort_dir' => 'asc'];
        return array_map('strval', $this->call('GetCharges', $filters)->xpath('charges/charge/amount'));
    }

    private function call(string $type, array $fields): SimpleXMLElement
    {
        $authentication = ['api_id' => self::API_ID, 'secret_key' => self::SECRET_KEY];
        $context = stream_context_create(['http' => [
            'method' => 'POST',
            'header' => 'Content-Type: application/x-www-form-urlencoded',
            'content' => http_build_query(['authentication' => $authentication, 'type' => $type] + $fields, '', '&'),
        ]]);
        $reply = new SimpleXMLElement(file_get_contents($this->apiUrl, false, $context));
        if (isset($reply->error)) {
            throw new RuntimeException((string) $reply->error_text, (int) $reply->error);
        }
        return $reply;
    }
}
