# Example alert rules for Prometheus. They expect the scrape job to be named arcroute.
groups:
  - name: arcroute
    rules:
      - alert: ArcrouteDown
        expr: up{job="arcroute"} == 0 or arcroute_store_up == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: A node does not answer, or cannot read its store.
      - alert: ArcrouteStoreDamaged
        expr: increase(arcroute_store_errors_total{kind="lasting"}[1h]) > 0
        labels: {severity: critical}
        annotations:
          summary: The store gave an error that will not pass. The log has the cause.
      - alert: ArcrouteStoreFailing
        expr: rate(arcroute_store_errors_total{kind="passing"}[2m]) > 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: The store keeps failing. Its disk may be full.
      - alert: ArcrouteStoreGrowing
        expr: predict_linear(arcroute_store_size_bytes[1d], 7 * 86400) > 50e9
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: The store will pass 50 GB within a week. Set --retention, or delete jobs.
      - alert: ArcrouteQueueSlow
        expr: arcroute_oldest_queued_job_age_seconds > 900
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A job has waited for over 15 minutes. Add workers, or cap each key's.
      - alert: ArcrouteJobsFailing
        expr: increase(arcroute_attempts_total{outcome="failed"}[1h]) > 0
        labels: {severity: warning}
        annotations:
          summary: A job failed. See arcroute jobs list --status failed.
      - alert: ArcrouteWebhooksLost
        expr: increase(arcroute_webhook_attempts_total{outcome="abandoned"}[1h]) > 0
        labels: {severity: warning}
        annotations:
          summary: A webhook was given up. The log names its job.
