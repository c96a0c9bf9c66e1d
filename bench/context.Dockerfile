FROM debian:bookworm
COPY . /srv/app
