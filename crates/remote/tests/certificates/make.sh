#!/bin/sh
# Makes the certificates that the TLS tests use. They share one key, which protects nothing.
# They are like those of `openssl req -x509`, but only `openssl ca` can set the start date.
set -e
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
printf '%s\n' '[ca]' default_ca=tests '[tests]' "database=$work/index" "new_certs_dir=$work" \
    rand_serial=yes default_md=sha256 unique_subject=no copy_extensions=copy policy=any \
    '[any]' organizationName=optional commonName=supplied > "$work/config"
touch "$work/index"
openssl ecparam -name prime256v1 -genkey -noout -out key.pem

self_signed() {
    name=$1 last_year=$2
    shift 2
    openssl req -new -key key.pem -out "$work/request" "$@"
    openssl ca -batch -notext -selfsign -config "$work/config" -keyfile key.pem -in "$work/request" \
        -startdate 20000101000000Z -enddate "${last_year}1231000000Z" -out "$name.pem"
}
authority='-addext basicConstraints=critical,CA:TRUE'
self_signed alt-names 2200 -subj /CN=test $authority -addext subjectAltName=IP:127.0.0.1,DNS:files.test
self_signed common-name 2200 -subj /O=Tests/CN=127.0.0.1 $authority
self_signed other-common-name 2200 -subj /CN=other.test $authority
self_signed other-alt-name 2200 -subj /CN=127.0.0.1 $authority -addext subjectAltName=DNS:other.test
self_signed expired 2001 -subj /CN=127.0.0.1 $authority
self_signed leaf 2200 -subj /CN=127.0.0.1 -addext basicConstraints=CA:FALSE
self_signed version-1 2200 -subj /CN=127.0.0.1
