<?php

declare(strict_types=1);

/** Serves the site with PHP's own web server. It is another process, so it can answer while a test waits for a move. */
final class Site
{
    public string $notificationUrl;
    private string $membersFile;
    private string $logFile;
    private $server;

    public function __construct()
    {
        [$this->membersFile, $this->logFile] = [tempnam(sys_get_temp_dir(), 'members'), tempnam(sys_get_temp_dir(), 'log')];
        file_put_contents($this->membersFile, '{}');
        $command = [PHP_BINARY, '-S', '127.0.0.1:0', '-t', __DIR__ . '/../site'];
        $environment = ['MEMBERS_FILE' => $this->membersFile] + getenv();
        $this->server = proc_open($command, [2 => ['file', $this->logFile, 'a']], $pipes, null, $environment);
        while (!preg_match('~\((http://\S+)\) started~', file_get_contents($this->logFile), $match)) {
            if (!proc_get_status($this->server)['running']) {
                throw new RuntimeException('The site did not start: ' . file_get_contents($this->logFile));
            }
            usleep(10_000);
        }
        $this->notificationUrl = "$match[1]/notify.php";
    }

    /** What the site believes, or null if it has not heard of the subscription. */
    public function member(int $recurringId): ?array
    {
        $member = json_decode(file_get_contents($this->membersFile), true)[$recurringId] ?? null;
        return $member ? ['active' => $member['active'], 'paidMonths' => count($member['charges'])] : null;
    }

    public function __destruct()
    {
        proc_terminate($this->server);
        proc_close($this->server);
        array_map('unlink', [$this->membersFile, $this->logFile]);
    }
}
