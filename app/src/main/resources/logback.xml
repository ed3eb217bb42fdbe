<configuration>
  <conversionRule conversionWord="masked" class="dev.toolgate.app.secrets.MaskedLog"/>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <filter class="dev.toolgate.app.database.OutageLogFilter"/>
    <encoder>
      <charset>UTF-8</charset>
      <!-- Without %nopex, Logback may add a second stack trace, outside the mask. -->
      <pattern>%d{yyyy-MM-dd HH:mm:ss} %-5level %masked(%msg%n%ex){}%nopex</pattern>
    </encoder>
  </appender>
  <root level="warn">
    <appender-ref ref="console"/>
  </root>
</configuration>
