// Draws the page again in the browser's zone. Nothing is stored until the guest sends a form.
{
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const url = new URL(location.href);
  if (zone && !url.searchParams.has("zone")) {
    url.searchParams.set("zone", zone);
    location.replace(url);
  }
}
