<?php

declare(strict_types=1);

/**
 * The control API of one account on a ReceivePay emulator. Copy this file into your tests.
 * It needs no package and no cURL. A refusal is thrown, with the HTTP status as its code.
 */
final class Emulator
{
    /** A move of many years can take minutes. */
    private const TIMEOUT_SECONDS = 600;

    /** @var array The account's client_id, api_id, secret_key and settings. */
    public $account;

    private function __construct(array $account)
    {
        $this->account = $account;
    }

    /** A new account, with its own keys, records and clock. Such as ['now' => '2030-01-15']. */
    public static function createAccount(array $settings = []): self
    {
        return new self(self::request('POST', '', $settings));
    }

    /** An account that exists, such as one from a --load file. */
    public static function account(int $clientId): self
    {
        return new self(self::request('GET', "/$clientId"));
    }

    /** Where to point your billing client. */
    public static function apiUrl(): string
    {
        return self::url() . '/api';
    }

    /** Moves the clock, by ['days' => 30] or ['to' => '2030-03-01'], and returns once all that fell due has been sent. */
    public function advance(array $move): array
    {
        return $this->control('POST', '/clock', $move);
    }

    /** Notifications go out a moment after the call that causes them. */
    public function waitForDeliveries(): void
    {
        $this->advance(['days' => 0]);
    }

    /** Such as ['kind' => 'decline', 'recurring_id' => 1000]. */
    public function addFault(array $fault): void
    {
        $this->control('POST', '/faults', $fault);
    }

    public function addCoupon(array $coupon): void
    {
        $this->control('POST', '/coupons', $coupon);
    }

    public function notifications(array $filters = []): array
    {
        return $this->all('/notifications', $filters);
    }

    public function emails(array $filters = []): array
    {
        return $this->all('/emails', $filters);
    }

    /** Your client's calls, each with the reason for its error and the fields that were ignored. */
    public function requests(array $filters = []): array
    {
        return $this->all('/requests', $filters);
    }

    /** Back to how the account was created or loaded. */
    public function reset(): void
    {
        $this->control('POST', '/reset');
    }

    public function delete(): void
    {
        $this->control('DELETE', '');
    }

    /** Any route under the account, such as control('DELETE', '/faults'). */
    public function control(string $method, string $route, ?array $body = null): array
    {
        return self::request($method, "/{$this->account['client_id']}$route", $body);
    }

    private function all(string $route, array $filters): array
    {
        foreach ($filters as $name => $value) {
            // http_build_query would leave it out, and the list would then cover everything.
            if ($value === null) {
                throw new InvalidArgumentException("The filter $name is null. To mean any, leave it out.");
            }
            $filters[$name] = is_bool($value) ? json_encode($value) : $value;
        }
        $rows = [];
        do {
            $query = http_build_query(['offset' => count($rows), 'limit' => 1000] + $filters, '', '&');
            $page = $this->control('GET', "$route?$query");
            $rows = array_merge($rows, $page['results']);
        } while ($page['results'] && count($rows) < $page['total']);
        return $rows;
    }

    private static function url(): string
    {
        $url = getenv('RECEIVEPAY_URL');
        if (!$url) {
            throw new RuntimeException('RECEIVEPAY_URL is not set. Run the tests as: npx receivepay exec -- phpunit');
        }
        return rtrim($url, '/');
    }

    private static function request(string $method, string $path, ?array $body = null): array
    {
        $token = getenv('RECEIVEPAY_ADMIN_TOKEN');
        $context = stream_context_create(['http' => [
            'method' => $method,
            'header' => array_merge(['Content-Type: application/json'], $token ? ["Authorization: Bearer $token"] : []),
            'content' => $body === null ? '' : json_encode($body, JSON_THROW_ON_ERROR),
            'ignore_errors' => true,
            'timeout' => self::TIMEOUT_SECONDS,
        ]]);
        $stream = @fopen(self::url() . "/_emulator/accounts$path", 'r', false, $context);
        if (!$stream) {
            throw new RuntimeException('No reply from the emulator at ' . self::url() . '.');
        }
        $status = (int) explode(' ', stream_get_meta_data($stream)['wrapper_data'][0])[1];
        $reply = json_decode(stream_get_contents($stream), true);
        fclose($stream);
        if ($status !== 200 || !is_array($reply)) {
            throw new RuntimeException($reply['error'] ?? self::url() . " answered HTTP $status. Is it an emulator?", $status);
        }
        return $reply;
    }
}
