"""The unattended job: the scheduler, its crontab lines, and its status."""
