"""The yardstick for cold starts: a skill on ask-sdk-core and its DynamoDB adapter, as commonly written."""

import os
from typing import Any

from ask_sdk_core.skill_builder import CustomSkillBuilder
from ask_sdk_core.utils import is_request_type
from ask_sdk_dynamodb.adapter import DynamoDbAdapter

builder = CustomSkillBuilder(persistence_adapter=DynamoDbAdapter(os.environ["STOCK_TABLE"]))


def remember_device(handler_input: Any) -> Any:
    attributes, envelope = handler_input.attributes_manager, handler_input.request_envelope
    attributes.persistent_attributes["device"] = envelope.context.system.device.device_id
    attributes.persistent_attributes["package"] = envelope.request.payload.package_id
    attributes.save_persistent_attributes()
    return handler_input.response_builder.response


builder.request_handler(is_request_type("Alexa.DataStore.PackageManager.UsagesInstalled"))(remember_device)
lambda_handler = builder.lambda_handler()
