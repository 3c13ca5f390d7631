display_information:
  name: Convener
  description: Finds meeting times for people spread over the world.
  background_color: "#1f4e5f"
features:
  app_home:
    home_tab_enabled: true
    messages_tab_enabled: true
    messages_tab_read_only_enabled: false
  bot_user:
    display_name: Convener
    always_online: true
  shortcuts:
    - name: Schedule a meeting
      type: global
      callback_id: schedule
      description: Find a time that works across time zones
    - name: Meet about this
      type: message
      callback_id: schedule_from_message
      description: Schedule a meeting about this message
  slash_commands:
    - command: /schedule
      description: Find a meeting time
      usage_hint: Design review with @ana, 2 of @ben @chi @dev for 45m next week
      should_escape: true
oauth_config:
  scopes:
    bot:
      - commands          # /schedule and the shortcuts
      - chat:write        # ballots, questions, the card and the award
      - channels:join     # to post in a public channel
      - channels:read     # the members of a public channel
      - groups:read       # the members of a private channel that the bot is in
      - mpim:read         # the card and @here in a group DM; all else works without it
      - usergroups:read   # the members of a user group
      - users:read        # names and time zones
      - users:read.email  # attendees in the .ics, and people named by address
      - files:write       # the .ics and the chart
      - files:read        # calendar files dropped in the bot's DM
      - im:write          # the id of a DM, which a file needs
      - im:history        # DMs to the bot and dropped files; looks for a DM before sending it again
      - app_mentions:read # mentions of the bot in a channel; all else works without it
settings:
  event_subscriptions:
    bot_events:
      - app_home_opened
      - app_mention
      - channel_id_changed
      - message.im
      - user_change
  interactivity:
    is_enabled: true
  socket_mode_enabled: true
  org_deploy_enabled: false
  token_rotation_enabled: false
