<?php

// How a PHP project tests its billing code against the emulator. In the folder above:
//   npx receivepay exec --load accounts.json -- phpunit

declare(strict_types=1);

require_once __DIR__ . '/../Emulator.php';
require_once __DIR__ . '/../site/Billing.php';
require_once __DIR__ . '/Site.php';

final class MembershipTest extends PHPUnit\Framework\TestCase
{
    private const VISA = ['card_num' => '4242424242424242', 'name' => 'Zoé Tester', 'exp_month' => 12, 'exp_year' => 2035];

    private Emulator $emulator;
    private Site $site;
    private Billing $billing;

    protected function setUp(): void
    {
        // The site's keys are fixed, so every test uses the loaded account, reset to 15 January 2030.
        $this->emulator = Emulator::account((int) Billing::CLIENT_ID);
        $this->emulator->reset();
        $this->site = new Site();
        $this->billing = new Billing(Emulator::apiUrl(), $this->site->notificationUrl);
    }

    protected function tearDown(): void
    {
        unset($this->site);
    }

    public function testCreditsEachPaymentOfAYear(): void
    {
        $id = $this->billing->join(self::VISA);

        $this->emulator->advance(['days' => 365]);

        $this->assertSame(['active' => true, 'paidMonths' => 13], $this->site->member($id));
        $this->assertSame([], $this->emulator->notifications(['status' => 'failed']));
    }

    public function testTakesACouponOffTheFirstPaymentOnly(): void
    {
        $id = $this->billing->join(self::VISA, 'WELCOME');

        $this->emulator->advance(['to' => '2030-02-15']);

        $this->assertSame(['4.99', '9.99'], $this->billing->receipts($id));
    }

    public function testTurnsADeclinedCardAway(): void
    {
        $this->assertNull($this->billing->join(['card_num' => '4000000000000002'] + self::VISA));
    }

    public function testLocksAMemberOutWhenARenewalIsDeclined(): void
    {
        $id = $this->billing->join(self::VISA);
        $this->emulator->addFault(['kind' => 'decline', 'recurring_id' => $id]);

        $this->emulator->advance(['days' => 30]);

        $this->assertSame(['active' => false, 'paidMonths' => 1], $this->site->member($id));
    }

    public function testStopsBillingAMemberWhoLeaves(): void
    {
        $id = $this->billing->join(self::VISA);

        $this->billing->leave($id);

        $this->assertSame(0, $this->emulator->advance(['days' => 60])['payments']);
        $this->assertSame(['active' => false, 'paidMonths' => 1], $this->site->member($id));
    }

    public function testDoesNotCreditANotificationTwice(): void
    {
        $this->emulator->addFault(['kind' => 'duplicate_notification', 'method' => 'recurring_charge']);
        $id = $this->billing->join(self::VISA);

        $this->emulator->waitForDeliveries();

        $this->assertCount(2, $this->emulator->notifications(['action' => 'recurring_charge'])[0]['attempts']);
        $this->assertSame(1, $this->site->member($id)['paidMonths']);
    }

    public function testSendsNoFieldThatTheServerIgnores(): void
    {
        $this->billing->receipts($this->billing->join(self::VISA, 'WELCOME'));

        $this->assertSame([[], []], array_column($this->emulator->requests(), 'ignored_fields'));
        $this->assertSame([], $this->emulator->requests(['has_ignored_fields' => true]));
    }

    public function testDoesNotTakeAMissingIdForEverySubscription(): void
    {
        $this->expectExceptionMessage('The filter recurring_id is null');

        $this->emulator->notifications(['recurring_id' => null]);
    }

    public function testRefusesAnotherMerchantsNotifications(): void
    {
        $stranger = Emulator::createAccount();
        file_get_contents(Emulator::apiUrl(), false, stream_context_create(['http' => [
            'method' => 'POST',
            'header' => 'Content-Type: application/x-www-form-urlencoded',
            'content' => http_build_query([
                'api_id' => $stranger->account['api_id'],
                'secret_key' => $stranger->account['secret_key'],
                'type' => 'Recur',
                'amount' => '1.00',
                'credit_card' => self::VISA,
                'recur' => ['interval' => 30, 'notification_url' => $this->site->notificationUrl],
            ], '', '&'),
        ]]));

        $stranger->waitForDeliveries();

        $this->assertSame(403, $stranger->notifications()[0]['attempts'][0]['http_status']);
        $this->assertNull($this->site->member(1000));
        $stranger->delete();
    }

    public function testAMistakeInATestIsExplained(): void
    {
        $this->expectExceptionMessage('"day" is not a known field');

        $this->emulator->advance(['day' => 30]);
    }
}
