<configuration>
  <conversionRule conversionWord="masked" class="dev.toolgate.app.launch.logs.MaskedLog"/>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder class="ch.qos.logback.core.encoder.LayoutWrappingEncoder">
      <charset>UTF-8</charset>
      <layout class="dev.toolgate.app.launch.logs.LogLayout">
        <!-- Without %nopex, Logback may add a second stack trace, outside the mask. -->
        <pattern>%d{yyyy-MM-dd HH:mm:ss} %-5level %masked(%msg%n%ex){}%nopex</pattern>
      </layout>
    </encoder>
  </appender>
  <appender name="queue" class="dev.toolgate.app.launch.logs.QueuedLog">
    <filter class="dev.toolgate.app.database.OutageLogFilter"/>
    <appender-ref ref="console"/>
  </appender>
  <logger name="dev.toolgate.app.Greeting" level="info"/>
  <root level="warn">
    <appender-ref ref="queue"/>
  </root>
</configuration>
