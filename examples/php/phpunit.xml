<?xml version="1.0" encoding="UTF-8"?>
<phpunit cacheResult="false" failOnRisky="true" failOnWarning="true">
  <testsuites>
    <testsuite name="membership">
      <directory>tests</directory>
    </testsuite>
  </testsuites>
</phpunit>
